"""One record for each length of a catalogue."""

from itertools import groupby

from ..algebra.record import Record, Records
from ..db.reader import Reader
from ..db.selection import Selection
from .certificate import Certificate, Slice


def summarise(store: Reader, equivalence: str) -> Records:
    records = Records()
    columns = ("length", "k1", "type", "indecomposable", "d_lee", "d_euclidean")
    with store.snapshot():
        for length, group in groupby(list(store.tally(Selection(equivalence), columns)), lambda row: row["length"]):
            rows = list(group)
            certified = Certificate(store, Slice.of(length, equivalence, None, None)).record()
            record = Record({name: value for name, value in certified.items() if name not in ("k1", "type")})
            record["indecomposable"] = sum(row["classes"] for row in rows if row["indecomposable"])
            for name in ("d_lee", "d_euclidean"):
                best = max((row[name] for row in rows if row[name] is not None), default=None)
                record[f"best_{name}"] = best
                record[f"best_{name}_classes"] = sum(row["classes"] for row in rows if best and row[name] == best)
            records.append(record)
    return records
