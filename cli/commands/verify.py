"""The verify command."""

from collections.abc import Iterable, Iterator
from textwrap import fill
from typing import Any

import click

from ...algebra.record import Record
from ...runtime.text import plural, printable
from .. import options
from ..progress import Status
from ..streams import emit

_HEADINGS = {"recomputed": "Recomputed", "taken_as_stored": "Taken as stored", "not_complete": "Not complete"}


def _view(records: Iterable[Record]) -> Iterator[str]:
    for record in records:
        for name, heading in _HEADINGS.items():
            if record[name]:
                yield f"{heading}:\n"
                yield from (fill(line, 80, initial_indent="- ", subsequent_indent="  ") + "\n" for line in record[name])
        yield from (printable(fault) + "\n" for fault in record["faults"])
        yield f"{plural(record['entries'], 'class')} checked: {plural(len(record['faults']), 'fault')}\n"


@click.command()
@options.db
@options.output(("table", "jsonl", "json"))
@options.jobs
@options.budget
def verify(db: str | None, jobs: int | None, budget: float, **out: Any) -> int:
    """Recompute every entry and certificate, and report faults."""
    from ...catalogue.catalogue import Catalogue

    def show(report: Record) -> None:
        size, checked = report["entries"], report["checked"]
        status.update(f"{checked:,} of {size:,} checked", checked / max(size, checked, 1))

    with Catalogue(db) as catalogue, Status() as status:
        record = catalogue.verification(jobs=jobs, budget=budget, progress=show)
    emit([record], _view, **out)
    return 1 if record["faults"] else 0
