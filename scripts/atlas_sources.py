"""Where the codes of the atlas come from: data files, names, the short classifications, and two constructions."""

import json
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from z4codes import Catalogue, Code, InputError, standard_code
from z4codes.algebra.names import parse_name

ROOT = Path(__file__).resolve().parent.parent
LONGEST = 64
LISTED_IN_FULL = 18
PAPER = "Shi, Tao, Hong and Kim, arXiv:2409.00404"


class Files(NamedTuple):
    """A list for each file that matches. In the title, {file} is its path and {number} the first number in its name."""

    pattern: str
    title: str
    lattices: bool = False  # whether the atlas holds their lattices too


FILES = [
    Files("tests/data/codes/c[23][0-9].txt", f"the code of length {{number}} of {PAPER}", lattices=True),
    Files("docs/optimal/*", "the optimal codes in {file}", lattices=True),
    Files("docs/records.txt", "the codes of best weights in {file}"),
    Files("docs/kissing.txt", "the codes for each kissing number in {file}", lattices=True),
    Files("docs/structured/*.txt.gz", "the classified codes in {file}"),
]
TOO_LONG = {"length32_extremal_order5.txt.gz", "best_cyclic.txt.gz", "best_bordered56.txt.gz"}  # they would not fit
LATTICE_FILES = "docs/lattices/*.txt.gz"  # only their lattices, with the keys that they state
# These hold every class of their length from some weight on, and so prove that no code is better than their best.
COMPLETE_FROM = {"docs/optimal/length24_lee10.txt.gz": "lee"}


def named_codes() -> Iterator[tuple[str, Code]]:
    lengths, small = range(4, LONGEST + 1), range(7)
    names = ["A1", "E7+", "E8", "K8'", "O8", "Q8", "G23", "G24"]
    names += [f"{family}{n}" for family in ("K", "QR", "Kerdock", "Preparata", "Goethals") for n in lengths]
    names += [f"D{n}⊕" for n in lengths]
    with_two = ("DG", "GD", "RM", "QRM", "Hadamard", "ExtendedPerfect")
    names += [f"{family}({a},{b})" for family in with_two for a in small for b in small]
    names += [f"Simplex{kind}({k})" for kind in ("Alpha", "Beta") for k in range(1, 4)]
    for name in (name for name in names if parse_name(name) == [name]):  # and not another name for one of them
        with suppress(InputError):  # the family has no such member
            if (code := standard_code(name)).length <= LONGEST and 1 < code.size < 4**code.length:
                yield name, code


def classified_bests() -> dict[int, dict[str, int]]:
    """The best weight of each metric over both Types, as far as the codes are classified."""
    table = json.loads((ROOT / "docs" / "classification.json").read_text())
    return {int(n): {m: row[f"best_d_{m}"] for m in ("hamming", "lee", "euclidean")} for n, row in table.items()}


def short_codes(jobs: int | None) -> Iterator[Code]:
    """The best codes of each Type and metric to length 18, and those of the best Lee weight to length 21."""
    with tempfile.TemporaryDirectory() as folder, Catalogue(Path(folder, "short.db")) as catalogue:
        for n in range(1, 22):
            least = None if n <= LISTED_IN_FULL else classified_bests()[n]["lee"]
            if not catalogue.classify(n, min_lee=least, jobs=jobs)["complete"]:
                raise SystemExit(f"the classification of length {n} is not complete")
            for kind in ("I", "II"):
                for weight in ("d_hamming", "d_lee", "d_euclidean"):
                    best = catalogue.codes(length=n, type=kind, sort=weight, descending=True, limit=1)
                    yield from (entry.code for entry in best)


def subtracted(codes: Iterable[Code]) -> Iterator[Code]:
    """The words whose first entry is even, without that entry, make a self-dual code that is shorter by one."""
    for code in codes:
        yield Code([*code.generator, "2".ljust(code.length, "0")]).dual().puncture([0])
