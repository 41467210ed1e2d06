"""Writes docs/records.txt, docs/kissing.txt and the two tables of docs/search.md from a catalogue.

Usage: publish_search.py CATALOGUE. A code that is already published stays, unless the catalogue has a better one.
"""

import re
import sys
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from search_records import SPECTRA

from z4codes import Catalogue, Record
from z4codes.atlas.standing import proven_bounds

DOCS = Path(__file__).resolve().parent.parent / "docs"
ENTRIES = sorted([*((n, "I") for n in (*range(25, 49), 56, 64)), *((n, "II") for n in range(32, 65, 8))])
METRICS = ("euclidean", "lee")
PUBLISHED = {
    **{(n, "I"): "d_E 12 [1]" for n in (27, 28, 29, 33, 34)},
    (32, "II"): "d_E 16 [2]; d_L 14 [4]",
    (40, "II"): "d_E 16 [2]",
    (48, "II"): "d_E 24, d_L 18 [4]",
    (56, "II"): "d_E 24 [3]",
}


def table_line(cells: Sequence[object]) -> str:
    return "| " + " | ".join(map(str, cells)) + " |\n"


def replace_table(heading: list[str], rows: list[list[object]]) -> None:
    """Rewrite the table of docs/search.md that has this heading."""
    page = DOCS / "search.md"
    first, others = table_line(heading), map(table_line, rows)
    before, rest = page.read_text(encoding="utf-8").split(first)
    after = re.sub(r"\A(\|.*\n)*", "", rest)
    page.write_text(before + first + "|" + "---|" * len(heading) + "\n" + "".join(others) + after, encoding="utf-8")


def write_blocks(name: str, title: str, blocks: list[str]) -> None:
    (DOCS / name).write_text("\n\n".join([f"# {title}.", *blocks]) + "\n")


def as_found(record: Record) -> tuple[list[str], str]:
    """The generator in the coordinates of the search, and the cycle type or family that it prescribed."""
    origin = record["origins"][0]
    cycles = re.search(r"(?:with |classify --)automorphism (\S+)", origin["source"])
    family = re.search(r"--family (\S+)", origin["source"])
    return origin["generator"], family[1] if family else cycles[1] if cycles else "none"


class Held(NamedTuple):
    """A code with its claims, as docs/records.txt has it."""

    length: int
    kind: str
    weights: dict[str, int]
    cycles: str
    generator: list[str]

    def block(self) -> str:
        weights = f"d_E {self.weights['euclidean']}, d_L {self.weights['lee']}"
        claim = f"# length {self.length}, Type {self.kind}, {weights}, automorphism {self.cycles}"
        return "\n".join([claim, *self.generator])


def held_codes(catalogue: Catalogue) -> Iterator[Held]:
    """Those that are published come first, so that they stay unless they are beaten."""
    pattern = r"# length (\d+), Type (I+), d_E (\d+), d_L (\d+), automorphism (.+)\n([\d\n]+)"
    for length, kind, euclidean, lee, cycles, matrix in re.findall(pattern, (DOCS / "records.txt").read_text()):
        yield Held(int(length), kind, {"euclidean": int(euclidean), "lee": int(lee)}, cycles, matrix.split())
    for length, kind in ENTRIES:
        for metric in METRICS:
            for record in catalogue.codes(length=length, type=kind, sort=f"d_{metric}", descending=True, limit=1):
                generator, cycles = as_found(record)
                yield Held(length, kind, {each: record[f"d_{each}"] or 0 for each in METRICS}, cycles, generator)


def best_weights(catalogue: Catalogue) -> None:
    held = list(held_codes(catalogue))
    rows: list[list[object]] = []
    blocks: list[str] = []
    for length, kind in ENTRIES:
        cells = []
        for metric in METRICS:
            best = max((code for code in held if code[:2] == (length, kind)), key=lambda code: code.weights[metric])
            weight, bound = best.weights[metric], proven_bounds(length, kind)[metric][0]
            blocks.append(best.block())
            cells.append(f"**{weight}**" if weight == bound else f"{weight} (≤ {bound})")
        rows.append([length, kind, *cells, PUBLISHED.get((length, kind), "")])
    replace_table(["n", "Type", "d_E", "d_L", "published"], rows)
    write_blocks("records.txt", "The codes in the table of best weights", list(dict.fromkeys(blocks)))


def kissing_numbers(catalogue: Catalogue) -> None:
    """For each lattice minimum and kissing number, a code with the least k1."""
    found: defaultdict[tuple[int, int], dict[int, list[str]]] = defaultdict(dict)
    pattern = r"# dimension (\d+), minimum (\d), kissing number (\d+)\n([\d\n]+)"
    for length, minimum, kissing, matrix in re.findall(pattern, (DOCS / "kissing.txt").read_text()):
        found[int(length), int(minimum)][int(kissing)] = matrix.split()
    for record in catalogue.codes(length=range(26, 40), min_euclidean=12):
        lattice, rows = record["lattice"], as_found(record)[0]
        if (record["length"], lattice["minimum"]) in SPECTRA:
            codes = found[record["length"], lattice["minimum"]]
            codes[lattice["kissing"]] = max(codes.get(lattice["kissing"], rows), rows, key=len)
    table: list[list[object]] = []
    blocks = []
    for (length, minimum), codes in sorted(found.items()):
        table.append([length, minimum, len(codes), ", ".join(map(str, sorted(codes)))])
        for kissing, rows in sorted(codes.items()):
            blocks.append("\n".join([f"# dimension {length}, minimum {minimum}, kissing number {kissing}", *rows]))
    replace_table(["dimension", "minimum", "values", "kissing numbers"], table)
    write_blocks("kissing.txt", "One self-dual code for each kissing number", blocks)


if __name__ == "__main__":
    with Catalogue(sys.argv[1]) as opened:
        best_weights(opened)
        kissing_numbers(opened)
