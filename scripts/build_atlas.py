"""Writes atlas/atlas.zip from the sources that atlas_sources.py lists. Usage: build_atlas.py [JOBS]

Run it when a data file under docs/ changes. After a change of key scheme it only makes `lookup` quick again.
"""

import re
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import atlas_sources as sources
from lattice_lists import LatticeList

from z4codes import BudgetError, Code, Record, describe, read_codes
from z4codes.algebra.code import packed
from z4codes.atlas.archive import FILE, packed_members
from z4codes.atlas.lists import Entry, key_start, short_rows
from z4codes.atlas.standing import METRICS, proven_bounds
from z4codes.classify.canonical.batch import classes_of
from z4codes.classify.canonical.scheme import fingerprint
from z4codes.lattice.identity import lattice_fingerprint
from z4codes.lattice.lattice import Lattice
from z4codes.runtime.text import plural
from z4codes.runtime.workers import Workers, batched

KEY_SECONDS = 5.0  # an entry without a key is compared with every code of its type
SECONDS = 600.0
MOST_BYTES = 2_000_000
CLASSIFICATION = "the classification of this length"


class Example(NamedTuple):
    code: Code
    weights: dict[str, int]
    title: str


def weights_of(code: Code) -> dict[str, int]:
    """The minimum weights of a self-dual code, as far as they are proved in time."""
    record = describe(code, budget=SECONDS, fields=[f"d_{m}" for m in METRICS]) if code.is_self_dual else Record()
    return {metric: record[f"d_{metric}"] for metric in METRICS if record.get(f"d_{metric}")}


def code_entries(codes: list[Code]) -> list[tuple[str, Entry, dict[str, int]]]:
    """For each code: what tells its class from others, its entry, and its weights."""
    found = []
    for code, known in zip(codes, classes_of(list(map(packed, codes)), True, KEY_SECONDS)):
        entry = Entry([code.k1, code.k2], None, None, [], short_rows(code))
        if isinstance(known, BudgetError):
            found.append((entry.rows, entry, weights_of(code)))
        else:
            entry = entry._replace(aut_order=known.aut_order, key=key_start(known.key))
            found.append((known.key, entry, weights_of(code)))
    return found


def lattice_entry(listed: tuple[Code, tuple[str, int] | None]) -> tuple[str, Entry]:
    """For a code, and the key and group order of its lattice if a file states them."""
    code, stated = listed
    lattice = Lattice(code, SECONDS)
    entry = Entry([lattice.minimum, lattice.kissing], None, lattice.name, [], short_rows(code))
    if lattice.name:
        return lattice.name, entry
    key, order = stated or (lattice.isometry_class.key, lattice.isometry_class.aut_order)
    return key, entry._replace(aut_order=order, key=key_start(key))


class Atlas:
    def __init__(self, workers: Workers) -> None:
        self.workers = workers
        self.titles: list[str] = []
        self.entries: dict[str, dict[str, Entry]] = defaultdict(dict)
        self.best: dict[tuple[int, str], dict[str, Example]] = defaultdict(dict)
        self.proved: dict[tuple[int, str, str], tuple[int, str]] = {}

    def enter(self, member: str, identity: str, entry: Entry, title: str) -> None:
        if title not in self.titles:
            self.titles.append(title)
        places = self.entries[member].setdefault(identity, entry).sources
        if self.titles.index(title) not in places:
            places.append(self.titles.index(title))

    def compare(self, example: Example) -> None:
        best = self.best[example.code.length, example.code.type or ""]
        for metric, weight in example.weights.items():
            if metric not in best or weight > best[metric].weights[metric]:
                best[metric] = example

    def add(self, title: str, codes: list[Code], lattices: bool = False) -> list[Example]:
        examples = []
        described = (each for batch in self.workers.map(code_entries, batched(codes, 200)) for each in batch)
        for code, (identity, entry, weights) in zip(codes, described, strict=True):
            self.enter(f"codes/{code.length}", identity, entry, title)
            examples.append(Example(code, weights, title))
            self.compare(examples[-1])
        if lattices:
            self.add_lattices(title, [(code, None) for code in codes])
        return examples

    def add_lattices(self, title: str, listed: list[tuple[Code, tuple[str, int] | None]]) -> None:
        for (code, _), (identity, entry) in zip(listed, self.workers.map(lattice_entry, listed), strict=True):
            self.enter(f"lattices/{code.length}", identity, entry, title)

    def add_lattice_file(self, path: Path) -> None:
        """Its keys are taken as stated, unless the first shows that they are of another scheme."""
        listed = LatticeList(path.name.partition(".")[0]).entries
        first = next(iter(listed))
        current = Lattice(listed[first].code, SECONDS).isometry_class.key == first
        name = path.relative_to(sources.ROOT).as_posix()
        print(f"{name}: {plural(len(listed), 'lattice')}", flush=True)
        stated = [(code, (key, order) if current else None) for key, (order, code) in listed.items()]
        self.add_lattices(f"the lattices in {name}", stated)

    def add_files(self, files: sources.Files) -> None:
        for path in sorted(sources.ROOT.glob(files.pattern)):
            if path.name in sources.TOO_LONG:
                continue
            name, codes = path.relative_to(sources.ROOT).as_posix(), list(read_codes(path))
            print(f"{name}: {plural(len(codes), 'code')}", flush=True)
            if not all(code.is_self_dual for code in codes):
                raise SystemExit(f"{name} holds a code that is not self-dual")
            title = files.title.format(file=name, number=[*re.findall(r"\d+", path.name), ""][0])
            examples = self.add(title, codes, files.lattices)
            if metric := sources.COMPLETE_FROM.get(name):
                for example in sorted(examples, key=lambda example: example.weights[metric]):
                    place = example.code.length, example.code.type or "", metric
                    self.proved[place] = example.weights[metric], f"the complete list in {name}"

    def _held(self, length: int) -> Iterator[Example]:
        return (example for kind in ("I", "II") for example in self.best.get((length, kind), {}).values())

    def _try(self, title: str, codes: Iterable[Code]) -> None:
        for code in dict.fromkeys(codes):
            self.compare(Example(code, weights_of(code), title))

    def derive(self, jobs: int | None) -> None:
        """Fill the lengths where no list is as good as a short classification, a subtraction or a direct sum."""
        self._try(CLASSIFICATION, sources.short_codes(jobs))
        for n in range(sources.LONGEST, 1, -1):
            self._try(f"subtraction from a code of length {n}", sources.subtracted(e.code for e in self._held(n)))
        for n in range(2, sources.LONGEST + 1):
            for a, b in (pair for k in range(1, n // 2 + 1) for pair in product(self._held(k), self._held(n - k))):
                weights = {metric: min(a.weights[metric], b.weights[metric]) for metric in a.weights.keys() & b.weights}
                title = f"a direct sum of codes of lengths {a.code.length} and {b.code.length}"
                self.compare(Example(a.code.direct_sum(b.code), weights, title))

    def standing(self, length: int, kind: str) -> dict[str, dict[str, Any]]:
        found = {}
        for metric, bound in proven_bounds(length, kind).items():
            example = self.best[length, kind][metric]
            weight, bounds = example.weights[metric], [bound]
            if length <= sources.LISTED_IN_FULL:
                bounds.append((weight, CLASSIFICATION))
            if classified := sources.classified_bests().get(length):
                bounds.append((classified[metric], CLASSIFICATION))
            bounds += filter(None, [self.proved.get((length, kind, metric))])
            least, source = min(bounds, key=lambda bound: bound[0])
            if weight > least:
                raise SystemExit(f"length {length}, Type {kind}: the {metric} weight {weight} contradicts {source}")
            found[metric] = {"best_known": weight, "upper_bound": least, "source": source}
            found[metric] |= {"example": example.code.generator, "example_source": example.title}
        return found

    def members(self) -> dict[str, Any]:
        members: dict[str, Any] = {name: list(zip(*entries.values())) for name, entries in self.entries.items()}
        for n in range(1, sources.LONGEST + 1):
            members[f"standing/{n}"] = {kind: self.standing(n, kind) for kind in (("I",) if n % 8 else ("I", "II"))}
        schemes = {"key_scheme": fingerprint(), "lattice_scheme": lattice_fingerprint()}
        return {**members, "index": {"titles": self.titles, **schemes}}


def main(jobs: int | None) -> None:
    with Workers(jobs) as workers:
        atlas = Atlas(workers)
        for name, code in sources.named_codes():
            atlas.add(f"the named code {name}", [code])
        for files in sources.FILES:
            atlas.add_files(files)
        for path in sorted(sources.ROOT.glob(sources.LATTICE_FILES)):
            atlas.add_lattice_file(path)
        atlas.derive(jobs)
    data = packed_members(atlas.members())
    if len(data) > MOST_BYTES:
        raise SystemExit(f"the atlas would take {len(data):,} bytes, over its limit of {MOST_BYTES:,}")
    FILE.write_bytes(data)
    print(f"{FILE.name}: {len(data):,} bytes, {sum(map(len, atlas.entries.values())):,} entries")


if __name__ == "__main__":
    import build_atlas  # workers find its functions under this name, and not under __main__

    build_atlas.main(int(sys.argv[1]) if sys.argv[1:] else None)
