"""The records of `classify` as tables."""

from collections.abc import Iterator, Sequence
from textwrap import fill

from ..algebra.record import Record
from ..classify.certificate import COUNT, MASS_FORMULA, MEANINGS, slice_of_record
from ..runtime.text import plural
from .tables import field, table

_WIDTH = 80
_SHORT_NUMBER = 10**12


def _equation(record: Record) -> str:
    total = record["mass_formula"]
    sign = "=" if record["distinct_codes"] + record["cut_codes"] == total else "is not"
    lines = [f"length {record['length']}: sum of orbits {record['distinct_codes']}"]
    lines += [f"  + cut {record['cut_codes']}"] if record["cut_codes"] else []
    source = "all candidates" if record["certificate"] == "exhaustive" else "mass formula"
    lines.append("  but the residue codes failed their count" if total is None else f"  {sign} {source} {total}")
    return "\n".join(lines) + "\n"


def _cycle_types(record: Record) -> Iterator[str]:
    yield f"length {record['length']}, by cycle type (a class may have several):\n"
    for cycles, outcome in record["by_automorphism"].items():
        line = f"  {cycles}: {outcome if isinstance(outcome, str) else plural(outcome, 'class')}"
        yield fill(line, _WIDTH, subsequent_indent="    ") + "\n"


def certificate_tables(records: Sequence[Record], what: str, best: str | None) -> Iterator[str]:
    """`what` says which codes they are about, and `best` is the metric whose best weight they give."""
    columns = [field("length", "n"), *([field("best", f"best d{best[0].upper()}")] if best else []), field("classes")]
    columns.append(field("type_ii", "Type II"))
    verdict = [field("complete"), field("certificate")]
    kinds = list(dict.fromkeys(record["certificate"] for record in records))
    if kinds == [COUNT]:
        columns += [*verdict, ("by k1 = 0, 1, 2, ...", lambda row: " ".join(map(str, row["by_k1"])))]
        yield from table(f"Counted without listing ({what})", columns, records)
    elif kinds == [MASS_FORMULA] and all(record["mass_formula"] < _SHORT_NUMBER for record in records):
        columns += [field("distinct_codes", "sum of orbits"), field("mass_formula", "formula"), *verdict]
        yield from table(f"Certificate ({what})", columns, records)
    else:
        yield from table(f"Certificate ({what})", [*columns, *verdict], records)
        yield from (_equation(record) for record in records if record["mass_formula"] != 0)
    for record in records:
        if reason := slice_of_record(record).obstacle():
            yield f"length {record['length']} has no such code: {reason}\n"
        if record["by_automorphism"]:
            yield from _cycle_types(record)
    for kind in kinds:
        if kind != MASS_FORMULA:
            yield fill(f"{kind}: {MEANINGS[kind]}.", _WIDTH) + "\n"
