"""Passes the results of `expand` and `dedupe` through a catalogue, when one is given."""

from collections import deque
from collections.abc import Iterable, Iterator

from ..algebra.record import Record
from .streams import started


def stored(
    records: Iterable[Record], db: str | None, command: str, equivalence: str, budget: float, jobs: int | None
) -> Iterator[Record]:
    if not db:
        yield from records
        return
    from ..catalogue.catalogue import Catalogue
    from ..catalogue.upkeep import Addition, add_codes
    from ..catalogue.workers import Workers

    records = started(records)
    waiting: deque[Record] = deque()

    def additions() -> Iterator[Addition]:
        for record in records:
            waiting.append(record)
            yield Addition(record.code, f"{command} {record['source']}")

    with Catalogue(db) as catalogue, Workers(jobs) as workers:
        for added in add_codes(catalogue._writer, additions(), equivalence, budget, workers):
            yield Record(
                waiting.popleft(),
                **{name: added[name] for name in ("key", "already_catalogued", "not_computed")},
            )
