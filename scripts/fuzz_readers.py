"""Fuzzes the readers with atheris (pip install atheris). Arguments go to libFuzzer: -max_total_time=60.

Any input must be read or refused with InputError, and what is read must survive a round trip.
"""

import shutil
import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["z4codes"]):
    from z4codes import format_codes, parse_codes


def try_input(data: bytes) -> None:
    codes = parse_codes(data, mod4=len(data) % 2 == 0, skip=lambda error: None)
    if codes and parse_codes(format_codes(codes)) != codes:
        raise AssertionError("the codes did not survive a round trip")


if __name__ == "__main__":
    corpus = tempfile.mkdtemp(prefix="z4codes-corpus-")
    shutil.copytree(Path(__file__).resolve().parent.parent / "tests" / "data" / "inputs", corpus, dirs_exist_ok=True)
    atheris.Setup([sys.argv[0], corpus, "-timeout=5", *sys.argv[1:]], try_input)
    atheris.Fuzz()
