"""The list and export commands: one selection, for people and for programs."""

from collections.abc import Iterable, Iterator
from itertools import chain, count, islice
from textwrap import fill
from typing import Any

import click

from ...algebra.record import Record
from ...runtime.text import plural
from .. import options, structures
from ..streams import emit, say

_PAGED_ROWS = 100


def _listing(db: str | None, format: str, output: str | None, filters: dict[str, Any], **more: Any) -> None:
    from ...catalogue.catalogue import Catalogue

    equivalence, length = filters["equivalence"], filters["length"]
    with Catalogue(db) as catalogue:
        records = catalogue.codes(**filters)
        first = list(islice(records, _PAGED_ROWS + 1))

        def view(records: Iterable[Record]) -> Iterator[str]:
            from ..tables import ENTRY, SHORT_KEY, table

            shown = count()
            numbered = (record for record, _ in zip(records, shown))
            yield from table(f"Classes under {equivalence} equivalence", [SHORT_KEY, *ENTRY], numbered)
            if any(filters[name] for name in ("automorphism", "automorphism_order", "family", "residue")):
                certified = "`summary` shows which lists with a structure are certified complete."
            else:
                complete = ", ".join(map(str, catalogue.complete_lengths(equivalence, length))) or "none"
                certified = f"Lengths certified complete: {complete}."
            yield fill(f"{plural(next(shown), 'class')} shown. {certified}", 80) + "\n"

        emit(chain(first, records), view, format, output, page=len(first) > _PAGED_ROWS, **more)
        other = "permutation" if equivalence == "monomial" else "monomial"
        if next(catalogue.codes(equivalence=other, length=length, limit=1), None):
            say(f"the catalogue also holds {other} classes: see --equivalence {other}")


@click.command("list")
@options.filters
@structures.every
@options.ordering
@options.db
@options.output()
def list_codes(db: str | None, format: str, output: str | None, **filters: Any) -> None:
    """Filter and sort the entries of the catalogue."""
    _listing(db, format, output, filters)


@click.command()
@options.filters
@structures.every
@options.ordering
@options.db
@options.output((*options.CODE_FORMATS[1:], "check"), "text")
@options.budget
def export(db: str | None, format: str, output: str | None, budget: float, **filters: Any) -> None:
    """Write entries for another program, a paper or its referee.

    --format check writes a GAP script that checks the entries without z4codes: run it as `gap -q FILE`.
    --format latex numbers the codes, and gives the first rows of those in a circulant family.
    """

    def check(records: Iterable[Record]) -> Iterator[str]:
        from ...catalogue.referee import check_lines

        return check_lines(records, budget)

    _listing(db, format, output, filters, writers={"check": check})
