"""Sorts a stream of codes into classes. Memory grows with the classes, not with the inputs."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial

from ..algebra.budget import DEFAULT_BUDGET
from ..algebra.code import Code, from_bytes, to_bytes
from ..algebra.errors import BudgetError
from ..algebra.monomial import allows_signs
from ..algebra.record import Record, code_record
from ..classify.canonical import canonical_form
from ..formats.matrix import Matrix
from .workers import Workers, batched

_BATCH = 100

Input = Code | Matrix


def _keys(equivalence: str, budget: float, batch: list[Input]) -> list[tuple[str | BudgetError, bytes, str | None]]:
    found: list[tuple[str | BudgetError, bytes, str | None]] = []
    for item in batch:
        code, place = (item, None) if isinstance(item, Code) else (item.code(), item.place)
        try:
            found.append((canonical_form(code, equivalence, budget).key, to_bytes(code), place))
        except BudgetError as error:
            found.append((error, to_bytes(code), place))
    return found


def _keyed(
    items: Iterable[Input], equivalence: str, jobs: int | None, budget: float
) -> Iterator[tuple[str | BudgetError, bytes, str | None]]:
    allows_signs(equivalence)
    with Workers(jobs) as workers:
        for batch in workers.map(partial(_keys, equivalence, budget), batched(items, _BATCH)):
            yield from batch


def _record(key: str | BudgetError, packed: bytes, equivalence: str) -> Record:
    known = isinstance(key, str)
    record = code_record(from_bytes(packed))
    record.update(key=key if known else None, equivalence=equivalence, not_computed=[] if known else [str(key)])
    return record


def first_of_each_class(codes: Iterable[Code], equivalence: str, jobs: int | None, budget: float) -> Iterator[Record]:
    """Like `dedupe`, but each class comes as soon as it is met, and so has no count."""
    seen = set()
    for key, packed, _ in _keyed(codes, equivalence, jobs, budget):
        if key not in seen:
            seen.add(key)
            yield _record(key, packed, equivalence)


def dedupe_inputs(
    items: Iterable[Input],
    equivalence: str,
    jobs: int | None,
    budget: float,
    progress: Callable[[int, int], None],
) -> Iterator[Record]:
    first: dict[str | BudgetError, tuple[bytes, str | None]] = {}
    repeats: dict[str | BudgetError, int] = {}
    for number, (key, packed, place) in enumerate(_keyed(items, equivalence, jobs, budget), 1):
        if key in first:
            repeats[key] = repeats.get(key, 0) + 1
        else:
            first[key] = packed, place
        if number % _BATCH == 0:
            progress(number, len(first))
    for key, (packed, place) in first.items():
        yield Record(_record(key, packed, equivalence), count=1 + repeats.get(key, 0), source=place)


def dedupe(
    codes: Iterable[Code], equivalence: str = "monomial", jobs: int | None = 1, budget: float = DEFAULT_BUDGET
) -> Iterator[Record]:
    """The first code of each class, in input order, with its `key` and the `count` of codes in the class.

    A code whose key needs over `budget` seconds is kept by itself, with the key None.

    >>> [record["count"] for record in dedupe([Code(["1113"]), Code(["2000"]), Code(["1111"])])]
    [2, 1]
    """
    return dedupe_inputs(codes, equivalence, jobs, budget, lambda inputs, classes: None)
