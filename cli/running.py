"""The long runs: classify and search."""

import time
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

import click

from ..algebra.code import Code
from ..algebra.record import Record
from . import options
from .progress import Status, duration
from .streams import emit, one_matrix, placed, plural, say

if TYPE_CHECKING:
    from ..catalogue.classification import ClassifyProgress
    from ..catalogue.searching import Tally

_LISTED_CLASSES = 60
_SHOWN_KISSING = 12


def _classify_line(report: "ClassifyProgress", elapsed: float) -> str:
    left = duration(elapsed * (1 / report.work_share - 1)) if report.work_share > 0.01 else "unknown"
    found = f"{plural(report.classes, 'class')}, {report.mass_share:.2%} of the mass"
    return f"length {report.length}: {found}, time left {left}"


@click.command()
@click.argument("lengths", callback=options.numbers)
@click.option("--k1", callback=options.numbers, metavar="K[-L]", help="Only this k1, or range such as 0-4.")
@options.kind
@click.option("--force", is_flag=True, help="Go ahead even if there are over a million classes.")
@options.equivalence
@options.db
@options.output(options.RECORD_FORMATS)
@options.jobs
@options.scheduler
def classify(
    lengths: range,
    k1: range | None,
    type: str | None,
    force: bool,
    equivalence: str,
    db: str | None,
    jobs: int | None,
    scheduler: str | None,
    **out: Any,
) -> int:
    """Every self-dual code of some lengths, such as 4-8, with proof.

    The classes go into the catalogue. An interrupted run resumes where it stopped.
    """
    from ..algebra.errors import InputError
    from ..catalogue.catalogue import Catalogue
    from ..catalogue.certificate import Slice
    from ..catalogue.classification import classify_slice, refuse_if_huge
    from ..catalogue.workers import Workers
    from ..classify.mass import largest_k1
    from .tables import ENTRY, SHORT_KEY, field, table

    parts = [Slice.of(length, equivalence, k1, type) for length in (lengths[-1], *lengths[:256])][1:]
    if k1 and k1[0] > (most := max(map(largest_k1, lengths))):
        raise InputError(f"k1 = {k1[0]} is impossible: the possible range is 0 to {most}")
    for part in parts * (not force):
        refuse_if_huge(part)
    done: list[Record] = []

    def records() -> Iterator[Record]:
        with Workers(jobs, scheduler) as workers, Status() as status:
            for part in parts:
                start = time.monotonic()

                def show(report: "ClassifyProgress", start: float = start) -> None:
                    status.update(_classify_line(report, time.monotonic() - start), report.mass_share)

                done.append(classify_slice(catalogue._writer, part, workers, show))
                yield done[-1]

    def view(certificates: Iterable[Record]) -> Iterator[str]:
        rows = list(certificates)
        if 0 < sum(row["classes"] for row in rows) <= _LISTED_CLASSES:
            classes = catalogue.codes(equivalence=equivalence, length=lengths, k1=k1, type=type)
            title = f"Self-dual codes up to {equivalence} equivalence"
            yield from table(title, [SHORT_KEY, *ENTRY], (record for record in classes if record["self_dual"]))
            yield "\n"
        columns = [field("length", "n"), field("classes"), field("type_ii", "Type II")]
        columns += [
            field("distinct_codes", "sum of orbits"),
            field("mass_formula", "mass formula"),
            field("complete"),
        ]
        sliced = f", k1 = {k1[0]} to {k1[-1]}" if k1 else ""
        yield from table(
            f"Mass certificate ({equivalence} classes{sliced}{f', Type {type}' * bool(type)})", columns, rows
        )

    with Catalogue(db) as catalogue:
        emit(records(), view, finish=True, **out)
    return 0 if all(record["complete"] for record in done) else 1


def _search_lines(tally: "Tally") -> str:
    values = sorted(tally.kissing)
    shown = " ".join(map(str, values[:_SHOWN_KISSING])) + " ..." * (len(values) > _SHOWN_KISSING)
    best = ", ".join(f"d_{metric[0].upper()} = {weight}" for metric, weight in tally.best.items())
    return (
        f"{duration(tally.seconds)}, {tally.candidates / max(tally.seconds, 1e-3):,.0f} candidates a second, "
        f"{plural(tally.classes, 'class')} found\nbest weights seen: {best or 'none yet'}"
    ) + f"\n{plural(len(values), 'kissing number')}: {shown}" * bool(values)


@click.command()
@click.argument("file", type=options.PATH, required=False)
@click.option("--length", type=int, metavar="N", help="Start from nothing, at this length.")
@click.option("--k1", type=int, metavar="K", help="Only codes of type 4^K 2^(n-2K).")
@click.option(
    "--drop-rows",
    type=options.NATURAL,
    metavar="R",
    help="Start from the first k1 - R rows of order 4 in FILE.",
)
@options.minima
@options.kind
@click.option("--kissing", type=int, metavar="K", help="Only lattices with this kissing number.")
@click.option("--spectrum", is_flag=True, help="Keep one code for each kissing number.")
@click.option("--count", type=options.POSITIVE, metavar="N", help="Stop at N codes.")
@click.option("--seconds", type=click.FloatRange(min=0, min_open=True), metavar="T", help="Stop after T seconds.")
@click.option("--seed", type=int, default=0, metavar="S", help="The same seed and --count give the same codes.")
@options.equivalence
@options.db
@options.output()
@options.mod4
@options.jobs
@options.scheduler
@options.budget
def search(
    file: str | None,
    length: int | None,
    k1: int | None,
    drop_rows: int | None,
    min_lee: int | None,
    min_euclidean: int | None,
    type: str | None,
    kissing: int | None,
    spectrum: bool,
    count: int | None,
    seconds: float | None,
    seed: int,
    equivalence: str,
    db: str | None,
    mod4: bool,
    jobs: int | None,
    scheduler: str | None,
    budget: float,
    **out: Any,
) -> int:
    """Find inequivalent good self-dual codes, into the catalogue.

    With no weight given, it aims at the best lattice minimum known. With neither --count nor --seconds,
    it stops at 10 codes or 60 seconds; with --count alone, after 600 seconds without a further code.
    """
    from ..catalogue import searching
    from ..catalogue.catalogue import Catalogue
    from ..catalogue.workers import Workers
    from ..expand.algorithms import require_self_orthogonal
    from ..expand.target import Target
    from .tables import ENTRY, KEY, table

    if (file is None) == (length is None) or (file is None and drop_rows is not None):
        raise click.UsageError("give either FILE (perhaps with --drop-rows) or --length")
    if file is None:
        start = Code([], length)
    else:
        matrix = one_matrix(file, mod4)
        with placed(matrix):
            start = matrix.code()
            require_self_orthogonal(start, matrix.rows)
            if drop_rows is not None:
                k1, start = start.k1 if k1 is None else k1, searching.drop_rows(matrix.rows, drop_rows)
    target = Target(start, k1, min_euclidean or 0, min_lee or 0, type, kissing).with_default()
    target.check()
    if obstacle := target.obstacle():
        say(f"no code can be found: {obstacle}")
        return 1
    plan, tally = searching.Plan(target, seed, equivalence, spectrum, budget), searching.Tally()
    interrupted = False

    def records() -> Iterator[Record]:
        nonlocal interrupted
        with Workers(jobs, scheduler) as workers, Catalogue(db) as catalogue, Status() as status:
            try:
                yield from searching.run_search(
                    catalogue._writer,
                    plan,
                    count,
                    seconds,
                    workers,
                    tally,
                    lambda: status.update(_search_lines(tally)),
                )
            except KeyboardInterrupt:  # still print what was found
                interrupted = True

    title = f"{equivalence.capitalize()} classes found with {target}"
    emit(records(), lambda rows: table(title, [KEY, *ENTRY[:-1]], rows) if tally.classes else [], **out)
    for message in [*tally.skipped, _search_lines(tally)]:
        say(message)
    if interrupted:
        raise click.Abort
    if tally.exhausted:
        others = "no other kissing number occurs" if spectrum else "there is no other class"
        say(f"all {tally.candidates:,} codes were tried: {others if tally.classes else 'there is none'} with {target}")
    elif not tally.classes:
        say(f"nothing found with {target} in the time allowed; that is no proof that there is nothing to find")
    return 0 if tally.classes else 1
