"""The catalogue, as the library offers it. Questions import little, so that they answer at once."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..algebra.code import Code
from ..algebra.monomial import allows_signs
from ..algebra.names import join_names, parse_name
from ..algebra.record import Record, Records
from ..algebra.rows import Row
from ..db import lattices as lattice_tables
from ..db.reader import Reader
from ..db.selection import FILTERS, TALLIED, Selection, Span
from ..db.stores import Stores
from ..runtime.budget import DEFAULT_BUDGET
from ..runtime.errors import CatalogueError, InputError
from .lattice_rows import lattice_record
from .rows import to_record
from .summary import summarise

if TYPE_CHECKING:
    from ..db.writer import Writer
    from .dedupe import Input


Progress = Callable[[Record], None]
_HOW_TO_RUN = ("self", "jobs", "scheduler", "budget", "progress")


def _unheard(report: Record) -> None:
    pass


def _selection(filters: dict[str, Any]) -> Selection:
    """For questions that choose codes, but have an order of their own."""
    if unknown := set(filters) - set(FILTERS):
        raise InputError(f"{', '.join(sorted(unknown))}: the filters are {', '.join(FILTERS)}")
    selection = Selection(**filters)
    allows_signs(selection.equivalence)
    return selection


class Catalogue:
    """A SQLite file of codes, keyed by canonical form. Use it in a `with` block, from any thread.

    The path defaults to the environment's Z4CODES_DB, then to z4codes.db. Only the methods that
    write create or change the file. Long work takes `jobs` processes (None for every core), or a
    Dask `scheduler`, and reports to `progress` with a record now and then.
    """

    def __init__(self, path: str | os.PathLike[str] | None = None) -> None:
        self.path = Path(path or os.environ.get("Z4CODES_DB") or "z4codes.db")
        self._stores = Stores()

    def __enter__(self) -> Catalogue:
        return self

    def __exit__(self, *details: object) -> None:
        self.close()

    def close(self) -> None:
        """Release the file. Everything written is already committed."""
        self._stores.close()

    @property
    def _reader(self) -> Reader:
        return self._stores.get(Reader, self.path)

    @property
    def _writer(self) -> Writer:
        from ..db.writer import Writer
        from .upkeep import ensure_scheme

        store = self._stores.get(Writer, self.path)
        ensure_scheme(store)
        return store

    def codes(
        self,
        *,
        equivalence: str = "monomial",
        length: Span = None,
        k1: Span = None,
        type: str | None = None,
        kissing: Span = None,
        min_hamming: int | None = None,
        min_lee: int | None = None,
        min_euclidean: int | None = None,
        indecomposable: bool = False,
        automorphism: str | None = None,
        automorphism_order: int | None = None,
        family: str | None = None,
        residue: Iterable[Row] | None = None,
        sort: str = "length",
        descending: bool = False,
        limit: int | None = None,
        offset: int = 0,
    ) -> Iterator[Record]:
        """The entries that pass the filters, one at a time. `length`, `k1` and `kissing` take a range too.

        The filters by structure are as for `classify`, and only self-dual codes pass them.
        """
        options = {name: value for name, value in locals().items() if name != "self"}
        structures = [options.pop(name) for name in ("automorphism", "automorphism_order", "family", "residue")]
        selection = Selection(**options)
        allows_signs(equivalence)
        if all(structure is None for structure in structures):
            return (to_record(row, self.path) for row in self._reader.select(selection))
        from .structure_filter import with_structures

        every = (to_record(row, self.path) for row in self._reader.select(replace(selection, limit=None, offset=0)))
        chosen = islice(with_structures(self._reader, every, equivalence, *structures), min(offset, sys.maxsize), None)
        return islice(chosen, limit and min(limit, sys.maxsize))

    def tally(self, *fields: str, **filters: Any) -> Records:
        """How many self-dual `classes` pass the filters of `codes`, for each value of some fields.

        The fields are length, k1, type, indecomposable, d_hamming, d_lee, d_euclidean and kissing.
        """
        if not fields or not set(fields) <= set(TALLIED):
            raise InputError(f"tally by one or more of {', '.join(TALLIED)}")
        return Records(map(Record, self._reader.tally(_selection(filters), fields)))

    def complete_lengths(self, equivalence: str = "monomial", length: Span = None) -> list[int]:
        """The lengths that `classify` has certified. Unlike `summary`, this does not sum the mass again."""
        return self._reader.complete_lengths(Selection(equivalence, length))

    def find(self, text: str, equivalence: str = "monomial") -> Records:
        """The entries with this key (or start of one), name in the literature, or label of your own.

        Failing that, the lattice with this key or name, as `lattices` gives it.
        """
        store, text = self._reader, text.encode(errors="backslashreplace").decode()
        parts = parse_name(text)
        rows = store.by_key(text.strip().lower()) if "-" in text else []
        if len(rows) > 1:
            raise InputError(f"{text} starts several keys: {', '.join(row['key'] for row in rows)}")
        rows = rows or (store.by_name(join_names(parts), equivalence) if parts else [])
        if rows := rows or store.by_label(text, equivalence):
            return Records(to_record(row, self.path) for row in rows)
        rows = lattice_tables.find(store, text, equivalence)
        if len(rows) > 1 and "-" in text:
            raise InputError(f"{text} starts several keys: {', '.join(row['key'] for row in rows)}")
        return Records(lattice_record(row, self.path) for row in rows)

    def lattices(self, **filters: Any) -> Iterator[Record]:
        """The lattices of the codes that pass the filters of `codes`, each with the `count` of those that give it.

        Codes whose lattice has no stored key are left out; see `identify_lattices`.
        """
        return (lattice_record(row, self.path) for row in lattice_tables.select(self._reader, _selection(filters)))

    def unidentified(self, **filters: Any) -> int:
        """How many self-dual codes pass the filters of `codes`, but have no stored lattice key."""
        return lattice_tables.count_unidentified(self._reader, _selection(filters))

    def identify_lattices(
        self, *, jobs: int | None = 1, budget: float = DEFAULT_BUDGET, progress: Progress | None = None, **filters: Any
    ) -> Record:
        """Store the missing lattice keys of the codes that pass the filters of `codes`.

        Returns how many codes were `identified`, and how many stay `unidentified` because of the budget.
        """
        from ..runtime.workers import Workers
        from .lattice_run import identify_stored

        with Workers(jobs) as workers:
            return identify_stored(self._writer, _selection(filters), budget, workers, progress or _unheard)

    def summary(self, equivalence: str = "monomial") -> Records:
        """For each length, its self-dual classes, best weights, and whether the mass formula is met."""
        return summarise(self._reader, equivalence)

    def add(
        self,
        codes: Iterable[Code],
        equivalence: str = "monomial",
        *,
        label: str = "",
        note: str = "",
        jobs: int | None = 1,
        budget: float = DEFAULT_BUDGET,
    ) -> Records:
        """Store codes, each class once. A code whose key is over the budget comes back with None, unstored."""
        return Records(self.add_each(codes, equivalence, label=label, note=note, jobs=jobs, budget=budget))

    def add_each(
        self,
        codes: Iterable[Input],
        equivalence: str = "monomial",
        *,
        label: str = "",
        note: str = "",
        jobs: int | None = 1,
        budget: float = DEFAULT_BUDGET,
    ) -> Iterator[Record]:
        """Like `add`, but codes are read and stored only as their records are asked for."""
        from ..runtime.workers import Workers
        from .adding import Addition, add_codes

        allows_signs(equivalence)
        additions = (
            Addition(item, "add", label, note)
            if isinstance(item, Code)
            else Addition(item.code(), f"add {item.place}", label, note)
            for item in codes
        )
        with Workers(jobs) as workers:
            yield from add_codes(self._writer, additions, equivalence, budget, workers)

    def keep(
        self,
        records: Iterable[Record],
        source: str,
        equivalence: str = "monomial",
        *,
        jobs: int | None = 1,
        budget: float = DEFAULT_BUDGET,
    ) -> Iterator[Record]:
        """Store the codes of records, such as those of `dedupe`, with `source` as their origin.

        Each record is handed on with its `key`, and with whether its class was `already_catalogued`.
        """
        from ..runtime.workers import Workers
        from .adding import add_records

        allows_signs(equivalence)
        with Workers(jobs) as workers:
            yield from add_records(self._writer, records, source, equivalence, budget, workers)

    def classify(
        self,
        length: int | None = None,
        equivalence: str = "monomial",
        *,
        k1: Span = None,
        type: str | None = None,
        min_hamming: int | None = None,
        min_lee: int | None = None,
        min_euclidean: int | None = None,
        automorphism: str | None = None,
        automorphism_order: int | None = None,
        family: str | None = None,
        residue: Iterable[Row] | None = None,
        best: str | None = None,
        count: bool = False,
        force: bool = False,
        jobs: int | None = 1,
        scheduler: str | None = None,
        budget: float = DEFAULT_BUDGET,
        progress: Progress | None = None,
    ) -> Record:
        """Store every class that `classify_codes` gives, and return the certificate. An interrupted call resumes.

        With `count`, only count the classes. The `budget` is for the enumerator of each entry.
        """
        options = {name: value for name, value in locals().items() if name not in _HOW_TO_RUN}
        from ..classify.canonical.scheme import fingerprint
        from ..classify.request import Request
        from ..runtime.workers import Workers
        from .classify_run import classify_into
        from .count_run import resumable_count

        request = Request.of(**options)
        with Workers(jobs, scheduler, fingerprint) as workers:
            if not count:
                return classify_into(self._writer, request, workers, budget, progress or _unheard)
            for part in request.slices():
                saved = self._reader if self.path.exists() and self._reader.scheme() == fingerprint() else None
                record = resumable_count(part, saved, lambda: self._writer, workers, progress or _unheard)
                if request.settles(record):
                    break
            return record

    def search(
        self,
        start: Code | int,
        *,
        k1: int | None = None,
        min_euclidean: int = 0,
        min_lee: int = 0,
        type: str | None = None,
        kissing: int | None = None,
        spectrum: bool = False,
        automorphism: str | None = None,
        family: str | None = None,
        residue: Iterable[Row] | None = None,
        by: str = "code",
        count: int | None = None,
        seconds: float | None = None,
        seed: int = 0,
        equivalence: str = "monomial",
        jobs: int | None = 1,
        scheduler: str | None = None,
        budget: float = DEFAULT_BUDGET,
    ) -> Records:
        """Find and store inequivalent good self-dual codes that contain a code, or that have a length.

        With `by="lattice"` it keeps one code for each lattice.
        A start that already holds a word below the target raises InputError, which shows the word.
        """
        options = {name: value for name, value in locals().items() if name != "self"}
        return Records(self.search_each(**options))

    def search_each(self, start: Code | int, *, progress: Progress | None = None, **options: Any) -> Iterator[Record]:
        """Like `search`, with its options, but each hit comes as soon as it is stored."""
        from .search_run import search_into

        return search_into(lambda: self._writer, start, progress or _unheard, **options)

    def merge(self, other: str | os.PathLike[str]) -> int:
        """Copy in another catalogue, which is only read. Returns the number of classes that this one lacked."""
        from .upkeep import merge

        with Catalogue(other) as source:
            store = source._reader
            if self.path.exists() and self.path.samefile(source.path):
                raise CatalogueError(f"{self.path}: a catalogue cannot be merged into itself")
            return merge(self._writer, store)

    def verify(
        self, *, jobs: int | None = 1, budget: float = DEFAULT_BUDGET, progress: Progress | None = None
    ) -> list[str]:
        """Recompute every entry and certificate. Returns the faults, so an empty list is a pass."""
        return list(self.verification(jobs=jobs, budget=budget, progress=progress)["faults"])

    def verification(
        self, *, jobs: int | None = 1, budget: float = DEFAULT_BUDGET, progress: Progress | None = None
    ) -> Record:
        """Like `verify`, but returns the whole record of the command.

        It has the number of `entries` and the `faults`. It also says, in words, what was `recomputed`, what was
        `taken_as_stored`, and what is `not_complete`.
        """
        from ..runtime.workers import Workers
        from .verification import verify

        with Workers(jobs) as workers:
            return verify(self._reader, workers, budget, progress or _unheard)
