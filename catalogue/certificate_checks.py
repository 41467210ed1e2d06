"""Sums each stored certificate again, and says what such a check takes on trust."""

import json
from collections.abc import Iterable, Iterator

from ..algebra.code import Code
from ..classify.certificate import EXHAUSTIVE, Certificate
from ..classify.slices import Slice, structure_in_words
from ..classify.structures.by_name import structure_of
from ..db import structures
from ..db.columns import Row
from ..db.reader import Reader
from ..runtime.errors import InputError
from ..runtime.text import plural
from ..runtime.workers import Workers, batched
from .certificate import certificate_row, certificate_rows, slice_of_row, stored_certificate

_BATCH = 100

Summed = tuple[Row, Certificate | None]  # as stored, and as summed again from the entries, if it can be read


def _member_fault(row: Row) -> str | None:
    try:
        code = Code(json.loads(row["generator"]))
        part = Slice.of(code.length, row["equivalence"], None, None, structure=row["structure"])
        copies = structure_of(part).copies(code)
    except (ValueError, TypeError):
        return f"{row['key']}: its generator or its structure {row['structure']!r} cannot be read"
    if copies and str(copies) == row["copies"]:
        return None
    return f"{row['key']}: it has {copies} codes with {structure_in_words(part.structure)}, not {row['copies']}"


def _member_faults(rows: list[Row]) -> list[str]:
    return list(filter(None, map(_member_fault, rows)))


def member_faults(store: Reader, workers: Workers) -> Iterator[str]:
    """Count again, from the group of each code, how many codes of its class have its structure."""
    for faults in workers.map(_member_faults, batched(structures.members(store), _BATCH)):
        yield from faults


def summed_certificates(store: Reader) -> Iterator[Summed]:
    for row in certificate_rows(store):
        try:
            yield row, stored_certificate(store, slice_of_row(row))
        except (InputError, TypeError, KeyError, ValueError):
            yield row, None


def certificate_faults(summed: Iterable[Summed]) -> Iterator[str]:
    for row, certificate in summed:
        if certificate is None:
            yield f"the certificate of length {row['length']} cannot be read"
        elif row["complete"] and certificate.unfinished:
            record = certificate.record()
            needed = "known" if record["mass_formula"] is None else record["mass_formula"] - record["cut_codes"]
            yield (
                f"{certificate.slice} is marked complete, but its {record['classes']} classes (of {row['classes']}) "
                f"have mass {record['distinct_codes']}, not {needed}: a row is missing or changed"
            )
        elif row["complete"]:
            for name, value in certificate_row(certificate).items():
                if row[name] != value:
                    yield f"{certificate.slice}: {name} is {row[name]}, but should be {value}"


def scope(store: Reader, summed: Iterable[Summed]) -> dict[str, list[str]]:
    """What `verify` has `recomputed`, what it has `taken_as_stored`, and the slices that are `not_complete`."""
    certificates = [(row, certificate) for row, certificate in summed if certificate]
    complete = [certificate for row, certificate in certificates if row["complete"]]
    recomputed = ["every entry from its generator: key, group order, weights and lattice data"]
    if any(structures.members(store)):
        recomputed.append("for each class with a structure, the number of its codes that have it")
    if complete:
        recomputed.append(f"the sum over the classes in {plural(len(complete), 'certificate')}, and each mass formula")
    trusted = []
    for certificate in complete:
        numbers = ["the number of candidates"] if certificate.kind == EXHAUSTIVE else []
        numbers += ["the mass that was cut"] if any(certificate.cut.values()) else []
        if numbers:
            trusted.append(f"{certificate.slice}: {' and '.join(numbers)}")
    unfinished = [str(certificate.slice) for row, certificate in certificates if not row["complete"]]
    return {"recomputed": recomputed, "taken_as_stored": trusted, "not_complete": unfinished}
