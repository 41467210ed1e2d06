"""The catalogue, as the library offers it. Questions import little, so that they answer at once."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from ..algebra.budget import DEFAULT_BUDGET
from ..algebra.code import Code
from ..algebra.errors import CatalogueError, InputError
from ..algebra.monomial import allows_signs
from ..algebra.record import Record, Records
from ..db.reader import Reader
from ..db.selection import Selection, Span
from .certificate import Slice
from .names import join_names, parse_name
from .rows import to_record
from .summary import summarise

if TYPE_CHECKING:
    from ..db.writer import Writer


class Catalogue:
    """A SQLite file of codes, keyed by canonical form. Use it in a `with` block.

    The path defaults to the environment's Z4CODES_DB, then to z4codes.db. Only the methods that
    write create or change the file. Long work takes `jobs` processes (None for every core), or a
    Dask `scheduler`.
    """

    def __init__(self, path: str | os.PathLike[str] | None = None) -> None:
        self.path = Path(path or os.environ.get("Z4CODES_DB") or "z4codes.db")
        self._readable: Reader | None = None
        self._writable: Writer | None = None

    def __enter__(self) -> Catalogue:
        return self

    def __exit__(self, *details: object) -> None:
        self.close()

    def close(self) -> None:
        """Release the file. Everything written is already committed."""
        for store in (self._readable, self._writable):
            if store:
                store.close()
        self._readable = self._writable = None

    @property
    def _reader(self) -> Reader:
        self._readable = self._readable or Reader(self.path)
        return self._readable

    @property
    def _writer(self) -> Writer:
        from ..db.writer import Writer
        from .upkeep import ensure_scheme

        self._writable = self._writable or Writer(self.path)
        ensure_scheme(self._writable)
        return self._writable

    def _select(self, selection: Selection) -> Iterator[Record]:
        allows_signs(selection.equivalence)
        return (to_record(row, self.path) for row in self._reader.select(selection))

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
        sort: str = "length",
        descending: bool = False,
        limit: int | None = None,
        offset: int = 0,
    ) -> Iterator[Record]:
        """The entries that pass the filters, one at a time. `length`, `k1` and `kissing` take a range too."""
        return self._select(Selection(**{name: value for name, value in locals().items() if name != "self"}))

    def find(self, text: str, equivalence: str = "monomial") -> Records:
        """The entries with this key (or start of one), name in the literature, or label of your own."""
        store, text = self._reader, text.encode(errors="backslashreplace").decode()
        parts = parse_name(text)
        rows = store.by_key(text.strip().lower()) if "-" in text else []
        if len(rows) > 1:
            raise InputError(f"{text} starts several keys: {', '.join(row['key'] for row in rows)}")
        rows = rows or (store.by_name(join_names(parts), equivalence) if parts else [])
        return Records(to_record(row, self.path) for row in rows or store.by_label(text, equivalence))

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
        from .upkeep import Addition, add_codes
        from .workers import Workers

        allows_signs(equivalence)
        with Workers(jobs) as workers:
            additions = (Addition(code, "add", label, note) for code in codes)
            return Records(add_codes(self._writer, additions, equivalence, budget, workers))

    def classify(
        self,
        length: int,
        equivalence: str = "monomial",
        *,
        k1: Span = None,
        type: str | None = None,
        jobs: int | None = 1,
        scheduler: str | None = None,
        force: bool = False,
    ) -> Record:
        """Store every class of self-dual codes of a length, or of a slice of it, and return the certificate."""
        from .classification import classify_slice, refuse_if_huge
        from .workers import Workers

        part = Slice.of(length, equivalence, k1, type)
        if not force:
            refuse_if_huge(part)
        with Workers(jobs, scheduler) as workers:
            return classify_slice(self._writer, part, workers, lambda report: None)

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
        count: int | None = None,
        seconds: float | None = None,
        seed: int = 0,
        equivalence: str = "monomial",
        jobs: int | None = 1,
        scheduler: str | None = None,
        budget: float = DEFAULT_BUDGET,
    ) -> Records:
        """Find and store inequivalent good self-dual codes that contain a code, or that have a length.

        A start that already holds a word below the target raises InputError, which shows the word.
        """
        from ..expand.target import Target
        from .searching import Plan, Tally, run_search
        from .workers import Workers

        allows_signs(equivalence)
        code = start if isinstance(start, Code) else Code([], start)
        target = Target(code, k1, min_euclidean, min_lee, type, kissing).with_default()
        target.check()
        if obstacle := target.obstacle():
            raise InputError(obstacle)
        with Workers(jobs, scheduler) as workers:
            plan = Plan(target, seed, equivalence, spectrum, budget)
            return Records(run_search(self._writer, plan, count, seconds, workers, Tally()))

    def merge(self, other: str | os.PathLike[str]) -> int:
        """Copy in another catalogue, which is only read. Returns the number of classes that this one lacked."""
        from .upkeep import merge

        with Catalogue(other) as source:
            store = source._reader
            if self.path.exists() and self.path.samefile(source.path):
                raise CatalogueError(f"{self.path}: a catalogue cannot be merged into itself")
            return merge(self._writer, store)

    def verify(self, *, jobs: int | None = 1, budget: float = DEFAULT_BUDGET) -> list[str]:
        """Recompute every entry and certificate. Returns the faults, so an empty list is a pass."""
        from .verification import verify
        from .workers import Workers

        with Workers(jobs) as workers:
            return list(verify(self._reader, workers, budget))
