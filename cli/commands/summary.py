"""The summary command."""

from collections.abc import Iterable, Iterator
from typing import Any

import click

from ...algebra.record import Record
from .. import options
from ..streams import emit


def _conditions(record: Record) -> str:
    from ...classify.certificate import slice_of_record

    return ", ".join(slice_of_record(record).conditions())


@click.command()
@options.equivalence
@options.db
@options.output(options.RECORD_FORMATS)
def summary(equivalence: str, db: str | None, **out: Any) -> None:
    """Classes, best weights and completeness, for each length."""
    from ...catalogue.catalogue import Catalogue
    from ..tables import Column, field, table

    def best(heading: str, name: str) -> Column:
        def cell(row: Record) -> str | None:
            bound = "" if row["complete"] else ">= "  # a class that is not stored may be better
            return f"{bound}{row[name]} ({row[name + '_classes']})" if row[name] else None

        return heading, cell

    columns = [field("length", "n"), field("classes"), field("indecomposable", "indec."), field("type_ii", "Type II")]
    columns += [best("best dL", "best_d_lee"), best("best dE", "best_d_euclidean")]
    verdict: list[Column] = [
        field("complete"),
        ("certificate", lambda row: row["certificate"] if row["complete"] else None),
    ]
    title = f"Self-dual {equivalence} classes stored (in brackets, how many reach the weight)"

    def view(records: Iterable[Record]) -> Iterator[str]:
        rows = list(records)
        yield from table(title, [*columns, *verdict], rows)
        if slices := [part for row in rows for part in row["slices"]]:
            narrowed: list[Column] = [columns[0], ("slice", _conditions), field("classes"), *verdict]
            yield "\n"
            yield from table("Slices by minimum weight or by structure", narrowed, slices)

    with Catalogue(db) as catalogue:
        emit(catalogue.summary(equivalence), view, **out)
