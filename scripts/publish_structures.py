"""Runs the classifications with a structure that docs/results.md reports, and writes their files in docs/structured/.

Usage: publish_structures.py CATALOGUE [LIST...] The lists are named in LISTS below; by default it takes them all.
A classification that the catalogue already has is not run again, and then its time means nothing.
"""

import gzip
import sys
from collections import Counter
from collections.abc import Iterator
from functools import reduce
from pathlib import Path
from typing import Any

from measure import DOCS, command, heading, row

from z4codes import Catalogue, Code, Record
from z4codes.algebra.code import packed, unpacked
from z4codes.algebra.packed import span
from z4codes.algebra.rows import add
from z4codes.classify.certificate import slice_of_record
from z4codes.expand.symmetry import Symmetry, read_cycles

EXTREMAL_32 = "32 --type II --min-euclidean 16"
# The budget spares the enumerators of the longest codes, which take minutes and are not published.
LISTS = {
    **{
        f"length32_extremal_order{p}": f"{EXTREMAL_32} --automorphism-order {p}"
        for p in (5, 7, 11, 13, 17, 19, 23, 29, 31)
    },
    "length32_extremal_small_k1": f"{EXTREMAL_32} --k1 0-8",
    **{f"length48_extremal_order{p}": f"48 --min-euclidean 24 --automorphism-order {p}" for p in (23, 47)},
    "best_bordered": "8-48 --family bordered --best lee",
    "best_bordered56": "56 --family bordered --best lee --budget 0.01",
    "best_negacirculant": "8-48 --family negacirculant --best lee",
    **{f"best_{name}": f"1-48 --automorphism {name} --best lee --budget 0.1" for name in ("cyclic", "negacyclic")},
}
FILTERS = ("type", "min_lee", "min_euclidean", "automorphism", "automorphism_order", "family")


def by_components(code: Code, cycles: str) -> list[str]:
    """For a map g of odd order: generators of the moved part (g - 1)C, then of the words that g fixes."""
    g, words = Symmetry.of_cycles(read_cycles(cycles, code.length), code.length), packed(code).words
    images = [words]
    while len(images) < g.order:
        images.append(tuple(map(g.move_lifted, images[-1])))
    moved = [add(image, (x, x ^ u)) for image, (x, u) in zip(images[1], words)]
    fixed = [reduce(add, orbit) for orbit in zip(*images)]
    return [line for part in (moved, fixed) for line in unpacked(span(code.length, part)).generator]


def matrix(entry: Record, certificate: dict[str, Any]) -> list[str]:
    """In the coordinates that show the structure."""
    if prime := certificate["automorphism_order"]:
        wanted = [f"classify --automorphism {cycles}" for cycles in certificate["by_automorphism"]]
    else:
        wanted = [f"classify --{name} {certificate[name]}" for name in ("automorphism", "family") if certificate[name]]
    origin = next((origin for origin in entry["origins"] if origin["source"] in wanted), None)
    if origin and prime:
        return by_components(Code(origin["generator"]), origin["source"].split()[-1])
    rows: list[str] = (origin or entry)["generator"]
    return rows


def entries(catalogue: Catalogue, certificate: dict[str, Any]) -> Iterator[Record]:
    k1 = slice_of_record(Record(certificate)).k1
    return catalogue.codes(length=certificate["length"], k1=k1, **{name: certificate[name] for name in FILTERS})


def publish(path: Path, name: str) -> set[str]:
    """Prints a row for each length, and returns the keys."""
    run = command("classify", *LISTS[name].split(), "--db", path, "--jobs", 1, "--format", "jsonl")
    blocks, keys = [f"# z4codes classify {LISTS[name]}"], set()
    with Catalogue(path) as catalogue:
        for certificate in run.records():
            matrices, weights = [], Counter[tuple[str, int, int]]()
            for entry in entries(catalogue, certificate):
                matrices.append("\n".join(matrix(entry, certificate)))
                weights[entry["type"], entry["d_lee"], entry["d_euclidean"]] += 1
                keys.add(entry["key"])
            if not certificate["complete"] or len(matrices) != certificate["classes"]:
                raise SystemExit(f"{name}: the list of length {certificate['length']} is not complete")
            blocks += sorted(matrices)  # so that the file compresses well
            split = certificate["by_automorphism"] or {k: c for k, c in enumerate(certificate["by_k1"]) if c}
            cells = certificate["length"], certificate["best"], certificate["classes"], certificate["certificate"]
            row(name, *cells, dict(weights), {k: c if isinstance(c, int) else "-" for k, c in split.items()})
    row(name, f"{run}, {run.cpu:.0f} CPU s")
    if keys:
        (DOCS / "structured").mkdir(exist_ok=True)
        (DOCS / "structured" / f"{name}.txt.gz").write_bytes(
            gzip.compress("\n\n".join([*blocks, ""]).encode(), mtime=0)
        )
    return keys


def main(path: Path, names: list[str]) -> None:
    heading("list", "n", "best", "classes", "certificate", "by Type, d_L and d_E", "by cycle type or k1")
    keys = {name: publish(path, name) for name in names or LISTS}
    if union := set().union(*(keys[name] for name in keys if name.startswith("length32_extremal_order"))):
        print(f"\n{len(union):,} classes of length 32 in the lists by order")


if __name__ == "__main__":
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(LISTS):
        raise SystemExit(f"{__doc__}\n{' '.join(LISTS)}")
    main(Path(sys.argv[1]), sys.argv[2:])
