"""Compares `classify --automorphism` with lists that were made without it, filtered by the group of each code.

Usage: check_automorphisms.py CATALOGUE. It takes every certified length and slice of the catalogue from length 13 on,
and for each a spread of cycle types: odd and even, negating or not, with few cycles and with many.
"""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from measure import heading, row

from z4codes import Catalogue, canonical_form, classify_codes
from z4codes.classify.certificate import slice_of_record

SHORTEST = 13  # the tests try every cycle type below it
OPTIONS = ("type", "min_hamming", "min_lee", "min_euclidean")


def spread(n: int) -> list[str]:
    types = [f"{size}^{n // size}" for size in (3, 5, 7, 9, 11) if size <= n] + [
        f"7^{n // 7 - 1 or 1}",
        "cyclic",
        "negacyclic",
    ]
    types += [f"6^{n // 6}", f"4^{n // 4}", f"5^{(n - 3) // 5},3", f"10,5n,{n - 15}" if n > 15 else "10,3n"]
    if n % 2 == 0:
        types += [f"{n // 2}^2", f"{n // 2}n^2", f"6n^{n // 6}" + f",2n^{n % 6 // 2}" * (n % 6 > 0)]
    return list(dict.fromkeys(types))


def certified(catalogue: Catalogue) -> Iterator[tuple[int, dict[str, Any]]]:
    for summary in catalogue.summary():
        if summary["complete"]:
            yield summary["length"], {}
        for part in summary["slices"]:
            if part["complete"] and not (chosen := slice_of_record(part)).structure:
                k1 = chosen.k1 if part["k1"] else None
                yield summary["length"], {name: value for name in OPTIONS if (value := part[name])} | {"k1": k1}


def main(path: Path) -> None:
    heading("n", "slice", "cycle type: classes, the same both ways")
    with Catalogue(path) as catalogue:
        if any(part["automorphism"] for summary in catalogue.summary() for part in summary["slices"]):
            raise SystemExit(f"{path} holds lists by automorphism, which the filter would only repeat")
        for n, options in certified(catalogue):
            sizes = []
            for cycles in spread(n) if n >= SHORTEST else ():
                listed = {
                    canonical_form(code).key for code in classify_codes(n, automorphism=cycles, jobs=None, **options)
                }
                if listed != {entry["key"] for entry in catalogue.codes(length=n, automorphism=cycles, **options)}:
                    raise SystemExit(f"length {n}, {options}, {cycles}: the list is not the filtered one")
                sizes.append(f"{cycles}: {len(listed):,}")
            if sizes:
                row(n, options or "all", "; ".join(sizes))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        raise SystemExit(__doc__)
    main(Path(sys.argv[1]))
