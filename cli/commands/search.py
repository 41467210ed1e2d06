"""The search command."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

import click

from ...algebra.code import Code
from ...algebra.record import Record
from ...runtime.text import plural
from .. import inputs, options, structures
from ..inputs import one_matrix, placed
from ..progress import Status, duration
from ..streams import emit, say

_SHOWN_KISSING = 12
_SHOWN_CYCLE_TYPES = 5


def _search_lines(report: Record, noun: str) -> str:
    rate = round(report["candidates"] / max(report["seconds"], 1e-3))
    tried = f"{rate:,} candidates a second" if rate > 1 else plural(report["candidates"], "candidate")
    best = ", ".join(f"d_{metric[0].upper()} = {weight}" for metric, weight in report["best"].items())
    lines = [
        f"{duration(report['seconds'])}, {tried}, {plural(report['classes'], noun)} found",
        f"best weights among all candidates: {best or 'none yet'}",
    ]
    if values := sorted(report["kissing"]):
        more = " ..." if len(values) > _SHOWN_KISSING else ""
        lines.append(f"{plural(len(values), 'kissing number')}: {' '.join(map(str, values[:_SHOWN_KISSING]))}{more}")
    if found := report["cycle_types"]:
        listed = "; ".join(f"{count} with {name}" for name, count in found.most_common(_SHOWN_CYCLE_TYPES))
        lines.append(f"automorphisms: {listed}{' ...' if len(found) > _SHOWN_CYCLE_TYPES else ''}")
    return "\n".join(lines)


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
@click.option(
    "--automorphism",
    metavar="CYCLES",
    help="Only codes that these cycles fix: 5^7, 15^2,5, or 12n^4 for cycles that negate. Also none, or auto.",
)
@structures.family
@structures.residue
@click.option("--by", type=click.Choice(["code", "lattice"]), default="code", help="Keep one code for each of these.")
@click.option("--count", type=options.POSITIVE, metavar="N", help="Stop at N codes.")
@click.option("--seconds", type=click.FloatRange(min=0, min_open=True), metavar="T", help="Stop after T seconds.")
@click.option("--seed", type=int, default=0, metavar="S", help="The same seed and --count give the same codes.")
@options.equivalence
@options.db
@options.output()
@inputs.mod4
@options.jobs
@options.scheduler
@options.budget
def search(
    file: str | None,
    length: int | None,
    k1: int | None,
    drop_rows: int | None,
    db: str | None,
    mod4: bool,
    jobs: int | None,
    format: str,
    output: str | None,
    **given: Any,
) -> int:
    """Find inequivalent good self-dual codes, into the catalogue.

    With no weight given, it aims at the best lattice minimum known. With neither --count nor --seconds,
    it stops at 10 codes or 60 seconds; with --count alone, after 600 seconds without a further code.
    Without --automorphism, it tries many automorphisms once the plain walk stops finding codes.
    """
    from ...atlas.standing import distinctions
    from ...catalogue.catalogue import Catalogue
    from ...expand.algorithms import require_self_orthogonal
    from ...search import target
    from ..tables import ENTRY, KEY, field, group_order, table

    if file is None and length is None and given["residue"]:
        length = len(given["residue"][0])
    if (file is None) == (length is None) or (file is None and drop_rows is not None):
        raise click.UsageError("give either FILE (perhaps with --drop-rows) or --length, or --residue")
    if file is None:
        start = Code([], length)
    else:
        matrix = one_matrix(file, mod4)
        with placed(matrix):
            start = matrix.code()
            require_self_orthogonal(start, matrix.rows)
            if drop_rows is not None:
                k1, start = start.k1 if k1 is None else k1, target.drop_rows(matrix.rows, drop_rows)
    chosen = {name: value for name, value in given.items() if value is not None}
    report, interrupted, bounds_met = Record(), False, Counter[str]()
    noun = "lattice" if given["by"] == "lattice" else "class"

    def records() -> Iterator[Record]:
        nonlocal interrupted

        def show(latest: Record) -> None:
            report.update(latest)
            status.update(_search_lines(report, noun))

        with Catalogue(db) as catalogue, Status() as status:
            try:
                for hit in catalogue.search_each(start, k1=k1, jobs=jobs, progress=show, **chosen):
                    bounds_met[distinctions(hit)] += 1
                    yield hit
            except KeyboardInterrupt:  # still print what was found
                if not report:
                    raise
                interrupted = True

    def view(hits: Iterable[Record]) -> Iterable[str]:
        title = f"{given['equivalence'].capitalize()} classes found with {report['target']}"
        columns = [KEY, *ENTRY[:-1]]
        if noun == "lattice":
            lattice_order = "|Aut L|", group_order("lattice_aut_order")[1]
            title = f"Lattices found with {report['target']}"
            columns = [field("lattice_key", "key"), *ENTRY[:-3], lattice_order, ENTRY[-2]]
        return table(title, columns, hits) if report["classes"] else []

    try:
        emit(records(), view, format, output)
    except target.HopelessStart as obstacle:
        say(f"no code can be found: {obstacle}")
        return 1
    if report["disproof"]:
        say(f"no code can be found: {report['disproof']}")
        return 1
    for message in [*report["skipped"], _search_lines(report, noun)]:
        say(message)
    for words, hits in bounds_met.items():
        if words:
            say(f"{plural(hits, 'code')}: {words}")
    if interrupted:
        raise click.Abort
    found, wanted = report["classes"], report["target"]
    if report["exhausted"]:
        others = "no other kissing number occurs" if given["spectrum"] else f"there is no other {noun}"
        tried = "the only code was" if report["candidates"] == 1 else f"all {report['candidates']:,} codes were"
        say(f"{tried} tried: {others if found else 'there is none'} with {wanted}")
    elif not found:
        say(f"nothing found with {wanted} in the time allowed; that is no proof that there is nothing to find")
    return 0 if found else 1
