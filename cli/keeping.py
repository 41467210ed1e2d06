"""Commands that fill, query and check the catalogue."""

from collections.abc import Iterable, Iterator
from itertools import chain, count, islice
from pathlib import Path
from textwrap import fill
from typing import Any

import click

from ..algebra.errors import InputError
from ..algebra.record import Record
from ..db.selection import Selection
from . import options
from .progress import Status
from .streams import emit, matrices, plural, say, started

_PAGED_ROWS = 100
_SUFFIXES = {
    **{".jsonl": "jsonl", ".json": "json", ".csv": "csv", ".tex": "latex", ".m": "magma", ".magma": "magma"},
    **{".g": "gap", ".gap": "gap", ".sage": "sage", ".py": "sage", ".gp": "pari"},
}


@click.command()
@options.files
@click.option(
    "--name", "label", default="", show_default=False, help="Your own label for these codes; `show` finds it."
)
@click.option("--note", default="", show_default=False, help="A note to keep with them.")
@options.equivalence
@options.db
@options.output()
@options.reading
@options.jobs
@options.budget
def add(
    files: list[str],
    label: str,
    note: str,
    equivalence: str,
    db: str | None,
    mod4: bool,
    skip_invalid: bool,
    jobs: int | None,
    budget: float,
    **out: Any,
) -> None:
    """Put codes into the catalogue, each class once."""
    from ..algebra.errors import BudgetError
    from ..catalogue.catalogue import Catalogue
    from ..catalogue.upkeep import Addition, add_codes
    from ..catalogue.workers import Workers
    from .tables import ENTRY, SHORT_KEY, field, table

    found = started(matrices(files, mod4, skip_invalid))
    outcomes = {False: 0, True: 0, None: 0}

    def records() -> Iterator[Record]:
        additions = (Addition(matrix.code(), f"add {matrix.place}", label, note) for matrix in found)
        with Catalogue(db) as catalogue, Workers(jobs) as workers, Status() as status:
            for record in add_codes(catalogue._writer, additions, equivalence, budget, workers):
                outcomes[record["already_catalogued"]] += 1
                status.update(f"{plural(sum(outcomes.values()), 'code')} read, {outcomes[False]:,} added")
                yield record

    columns = [SHORT_KEY, *ENTRY, field("already_catalogued", "had")]
    try:
        emit(
            records(), lambda rows: table(f"Entries under {equivalence} equivalence", columns, rows), finish=True, **out
        )
    finally:
        if any(outcomes.values()):
            say(f"{plural(outcomes[False], 'class')} added, {outcomes[True]:,} already in the catalogue")
    if outcomes[None]:
        raise BudgetError(f"{plural(outcomes[None], 'code')} not stored, for want of a key: raise --budget")


def _listing(db: str | None, format: str, output: str | None, filters: dict[str, Any]) -> None:
    from ..catalogue.catalogue import Catalogue

    selection = Selection(**filters)
    with Catalogue(db) as catalogue:
        store = catalogue._reader

        records = catalogue._select(selection)
        first = list(islice(records, _PAGED_ROWS + 1))

        def view(records: Iterable[Record]) -> Iterator[str]:
            from .tables import ENTRY, SHORT_KEY, table

            shown = count()
            numbered = (record for record, _ in zip(records, shown))
            yield from table(f"Classes under {selection.equivalence} equivalence", [SHORT_KEY, *ENTRY], numbered)
            complete = ", ".join(map(str, store.complete_lengths(selection))) or "none"
            yield fill(f"{plural(next(shown), 'class')} shown. Lengths certified complete: {complete}.", 80) + "\n"

        emit(chain(first, records), view, format, output, page=len(first) > _PAGED_ROWS)
        other = "permutation" if selection.equivalence == "monomial" else "monomial"
        if next(store.select(Selection(other, selection.length, limit=1)), None):
            say(f"the catalogue also holds {other} classes: see --equivalence {other}")


@click.command("list")
@options.filters
@options.ordering
@options.db
@options.output()
def list_codes(db: str | None, format: str, output: str | None, **filters: Any) -> None:
    """Filter and sort the entries of the catalogue."""
    _listing(db, format, output, filters)


@click.command()
@options.filters
@options.ordering
@options.db
@options.output(options.CODE_FORMATS[1:], None)
def export(db: str | None, format: str | None, output: str | None, **filters: Any) -> None:
    """Write entries for another program.

    Without --format, the ending of --output chooses it, and otherwise it is text.
    """
    _listing(db, format or _SUFFIXES.get(Path(output or "").suffix.lower(), "text"), output, filters)


@click.command()
@click.argument("key_or_name")
@options.equivalence
@options.db
@options.output()
def show(key_or_name: str, equivalence: str, db: str | None, **out: Any) -> None:
    """One entry, by key (or its start), name or label.

    Names may be plain ASCII: D4+ or D4oplus, K8p, L8, "E7+ + A1".
    """
    from ..catalogue.catalogue import Catalogue
    from .details import pages

    with Catalogue(db) as catalogue:
        records = catalogue.find(key_or_name, equivalence)
        if not records:
            raise InputError(f"{catalogue.path}: no {equivalence} class has the key, name or label {key_or_name!r}")
        emit(records, pages, **out)


@click.command()
@options.equivalence
@options.db
@options.output(options.RECORD_FORMATS)
def summary(equivalence: str, db: str | None, **out: Any) -> None:
    """Classes, best weights and completeness, for each length."""
    from ..catalogue.catalogue import Catalogue
    from .tables import Column, field, table

    def best(heading: str, name: str) -> Column:
        return heading, lambda row: row[name] and f"{row[name]} ({row[name + '_classes']})"

    columns = [field("length", "n"), field("classes"), field("indecomposable"), field("type_ii", "Type II")]
    columns += [best("best dL", "best_d_lee"), best("best dE", "best_d_euclidean"), field("complete")]
    title = f"Self-dual {equivalence} classes (in brackets, how many reach the weight)"
    with Catalogue(db) as catalogue:
        emit(catalogue.summary(equivalence), lambda rows: table(title, columns, rows), **out)


@click.command()
@options.db
@options.output(("table", "jsonl", "json"))
@options.jobs
@options.budget
def verify(db: str | None, jobs: int | None, budget: float, **out: Any) -> int:
    """Recompute every entry and certificate, and report faults."""
    from ..catalogue import verification
    from ..catalogue.catalogue import Catalogue
    from ..catalogue.workers import Workers
    from ..formats.source import printable

    with Catalogue(db) as catalogue, Workers(jobs) as workers, Status() as status:
        size = catalogue._reader.size()
        faults = list(
            verification.verify(
                catalogue._reader,
                workers,
                budget,
                lambda done: status.update(f"{done:,} of {size:,} checked", done / max(size, done)),
            )
        )
    lines = [*map(printable, faults), f"{plural(size, 'class')} checked: {plural(len(faults), 'fault')}"]
    emit([Record(entries=size, faults=faults)], lambda _: (line + "\n" for line in lines), **out)
    return 1 if faults else 0


@click.command()
@click.argument("others", nargs=-1, required=True, type=click.Path(), metavar="CATALOGUE...")
@options.db
def merge(others: list[str], db: str | None) -> None:
    """Copy other catalogues into this one. They are only read."""
    from ..catalogue.catalogue import Catalogue

    with Catalogue(db) as catalogue:
        for other in others:
            say(f"{other}: {plural(catalogue.merge(other), 'class')} added")


@click.command()
@click.argument("what", type=click.Choice(["weights", "kissing", "classes"]))
@click.argument("files", nargs=-1, type=options.PATH, metavar="[FILE]...")
@click.option("--output", "-o", type=click.Path(), required=True, help="The picture, ending in .png or .svg.")
@click.option("--metric", type=click.Choice(["hamming", "lee", "euclidean"]), default="euclidean", help="For weights.")
@options.filters
@options.db
@options.reading
@options.budget
def plot(
    what: str,
    files: list[str],
    output: str,
    metric: str,
    db: str | None,
    mod4: bool,
    skip_invalid: bool,
    budget: float,
    **filters: Any,
) -> None:
    """Draw weight distributions, kissing numbers or class counts.

    The codes come from the files or, with none, from the catalogue through the filters.
    """
    from ..catalogue.catalogue import Catalogue
    from ..catalogue.entry import describe
    from ..formats import plots

    selection = Selection(**filters)
    unused = selection != Selection(selection.equivalence, None if files else selection.length)
    if (files and (what == "classes" or unused)) or (what == "classes" and unused):
        raise click.UsageError("filters choose from the catalogue, not from files; classes takes only --length")
    with Catalogue(db) as catalogue:
        described = (
            describe(matrix.code(), selection.equivalence, budget) for matrix in matrices(files, mod4, skip_invalid)
        )
        if what == "weights":
            records = described if files else catalogue._select(selection)
            plots.plot_weights(list(islice(records, plots.MOST_CURVES + 1)), metric, output)
        elif what == "classes":
            lengths = filters["length"] or range(257)
            plots.plot_classes(
                [row for row in catalogue.summary(selection.equivalence) if row["length"] in lengths], output
            )
        elif files:
            plots.plot_kissing(({**row, **row["lattice"], "classes": 1} for row in described if row["lattice"]), output)
        else:
            plots.plot_kissing(catalogue._reader.tally(selection, ("length", "d_euclidean", "kissing")), output)
