"""Adding to a catalogue, merging two, and re-keying one."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial

from ..algebra.code import Code
from ..algebra.errors import BudgetError, CatalogueError
from ..algebra.record import Record
from ..classify.canonical import canonical_form
from ..classify.scheme import fingerprint
from ..db.reader import Reader
from ..db.schema import Row
from ..db.writer import Writer
from .certificate import Certificate, Slice
from .entry import entry
from .rows import as_json, origin, to_row
from .workers import Workers, batched

_BATCH = 50


@dataclass(frozen=True)
class Addition:
    code: Code
    source: str
    label: str = ""
    note: str = ""


def _describe(equivalence: str, budget: float, batch: list[Addition]) -> list[tuple[Addition, Record, Row | None]]:
    found: list[tuple[Addition, Record, Row | None]] = []
    for item in batch:
        try:
            form = canonical_form(item.code, equivalence, budget)
        except BudgetError as error:
            found.append((item, entry(item.code, None, equivalence, budget, [str(error)]), None))
        else:
            record = entry(item.code, form, equivalence, budget, [])
            found.append((item, record, to_row(record, form.code.generator)))
    return found


def add_codes(
    store: Writer, items: Iterable[Addition], equivalence: str, budget: float, workers: Workers
) -> Iterator[Record]:
    """Store each code, and say whether its class was `already_catalogued`. One with no key cannot be stored."""
    for batch in workers.map(partial(_describe, equivalence, budget), batched(items, _BATCH)):
        with store.atomic():
            for _, record, row in batch:
                record["already_catalogued"] = row and store.has(row["key"])
                store.put_codes([row] if row else [])
            store.put(
                "origins",
                [origin(row["key"], i.source, i.label, i.note, record["generator"]) for i, record, row in batch if row],
            )
        yield from (record for _, record, _ in batch)


def _rekeyed(row: Row, store: Reader) -> Row:
    try:
        form = canonical_form(Code(json.loads(row["generator"])), row["equivalence"], float("inf"))
    except (ValueError, TypeError):
        raise CatalogueError(f"{store.path}: the entry {row['key']} is damaged; run verify") from None
    return {**row, "key": form.key, "generator": as_json(form.code.generator)}


def ensure_scheme(store: Writer) -> None:
    """Bring the keys to this installation's scheme, in one transaction."""
    if store.scheme() != fingerprint():
        with store.atomic():
            if store.scheme() != fingerprint():
                pairs = ((row["key"], _rekeyed(row, store)) for row in store.table("codes"))
                store.rekey(((former, row["key"], row["generator"]) for former, row in pairs), fingerprint())


def merge(store: Writer, other: Reader) -> int:
    """Copy another catalogue into this one in one transaction, and count the classes that it lacked."""
    renamed: dict[str, str] = {}

    def rekeyed(row: Row) -> Row:
        fresh = _rekeyed(row, other)
        if fresh["key"] != row["key"]:
            renamed[row["key"]] = fresh["key"]
        return fresh

    with store.atomic(), other.snapshot():
        before, same = store.size(), other.scheme() == fingerprint()
        store.put_codes(other.table("codes") if same else map(rekeyed, other.table("codes")), recomputed=False)
        for table in ("origins", "former_keys"):
            store.put(table, ({**row, "key": renamed.get(row["key"], row["key"])} for row in other.table(table)))
        store.put("former_keys", ({"former": former, "key": key} for former, key in renamed.items()))
        if same:
            store.put("finished_residues", other.table("finished_residues"))
        # Certificates are summed afresh: two partial runs may make a whole.
        slices = dict.fromkeys(
            Slice.stored(row) for source in (store, other) for row in source.table("classifications")
        )
        store.put("classifications", [Certificate(store, part).row() for part in slices], replace=True)
        return store.size() - before
