"""Recomputes a catalogue from its generators, and names every fault."""

import json
from collections.abc import Callable, Iterator
from functools import partial

from ..algebra.code import Code, packed
from ..algebra.monomial import allows_signs
from ..algebra.record import Record
from ..classify.canonical.batch import classes_of
from ..classify.canonical.scheme import first_stale_length
from ..db.columns import Row
from ..db.reader import Reader
from ..runtime.text import shorten
from ..runtime.workers import Workers, batched
from .certificate_checks import certificate_faults, member_faults, scope, summed_certificates
from .describe_batch import describe_many
from .lattice_run import lattice_faults

_BATCH = 300
_COSTLY = ("name", "d_hamming", "d_lee", "d_euclidean", "lattice_minimum", "kissing", "root_system", "theta", "swe")


def _messages(text: object) -> list[str] | None:
    """The list in a `not_computed` column, or None if it holds anything else."""
    try:
        messages = json.loads(str(text))
    except ValueError:
        return None
    return (
        messages
        if isinstance(messages, list) and messages and all("not computed" in str(m) for m in messages)
        else None
    )


def _faults(row: Row, fresh: Row, missing: list[str], same_scheme: bool) -> Iterator[str]:
    excused = _messages(row["not_computed"]) is not None  # a gap was over the budget when the row was written
    # A name needs the monomial class, and having none looks the same as not knowing it.
    gaps = excused and row["name"] is None and "canonical form" in row["not_computed"]
    for name, value in fresh.items():
        if name == "not_computed" or (name in ("key", "generator") and not same_scheme):
            continue
        if row[name] is None and excused and name in _COSTLY and (value is not None or missing):
            gaps = True
        elif row[name] != value and value is None and missing:
            yield f"{name} not verified: {missing[0]}"
        elif row[name] != value:
            yield f"{name} is {shorten(str(row[name]))}, but should be {shorten(str(value))}"
    if row["not_computed"] is not None and not gaps:
        yield f"not_computed is {shorten(str(row['not_computed']))}, but nothing is missing"


def _check_batch(stale: float, budget: float, rows: list[Row]) -> list[tuple[str, str | None, list[str]]]:
    """For each row its key, the key that it has here if its own may be stale, and its faults."""
    checked: list[tuple[str, str | None, list[str]]] = []
    readable: dict[str, list[tuple[Row, Code]]] = {}
    for row in rows:
        try:
            allows_signs(row["equivalence"])
            readable.setdefault(row["equivalence"], []).append((row, Code(json.loads(row["generator"]))))
        except (ValueError, TypeError) as error:
            checked.append((row["key"], None, [f"its generator or equivalence cannot be read ({error})"]))
    for equivalence, pairs in readable.items():
        codes = [code for _, code in pairs]
        classes = classes_of(list(map(packed, codes)), allows_signs(equivalence), budget)
        for (row, _), (record, fresh) in zip(pairs, describe_many(codes, classes, equivalence, budget)):
            missing, same_scheme = record["not_computed"], record["length"] < stale
            faults = list(_faults(row, fresh, missing, same_scheme)) if fresh else [f"not verified: {missing[0]}"]
            checked.append((row["key"], None if same_scheme else record["key"], faults))
    return checked


def _entry_faults(store: Reader, workers: Workers, budget: float, progress: Callable[[int], None]) -> Iterator[str]:
    stale, done = first_stale_length(store.scheme()), 0
    classes: dict[str, str] = {}  # under another scheme, the stored keys no longer prove that rows differ
    for batch in workers.map(partial(_check_batch, stale, budget), batched(store.table("codes"), _BATCH)):
        for stored, key, faults in batch:
            yield from (f"{stored}: {fault}" for fault in faults)
            if key and classes.setdefault(key, stored) != stored:
                yield f"{stored}: equivalent to {classes[key]}"
        progress(done := done + len(batch))
    yield from (f"{key}: the entry is missing, though its origin is recorded" for key in store.lost_keys())
    yield from (f"{key}: the entry has no recorded origin" for key in store.keys_without_origin())


def verify(store: Reader, workers: Workers, budget: float, progress: Callable[[Record], None]) -> Record:
    entries = store.size()
    progress(Record(checked=0, entries=entries))
    if damage := store.damage():
        faults = [f"the file is damaged: {damage}"]
        return Record(entries=entries, faults=faults, recomputed=[], taken_as_stored=[], not_complete=[])
    with store.snapshot():
        faults = list(_entry_faults(store, workers, budget, lambda n: progress(Record(checked=n, entries=entries))))
        summed = list(summed_certificates(store))
        faults += [*member_faults(store, workers), *certificate_faults(summed), *lattice_faults(store, workers, budget)]
        return Record(entries=entries, faults=faults, **scope(store, summed))
