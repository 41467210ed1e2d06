"""Questions to a catalogue. The same SQL serves the tables of format 1 and the views of format 2."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from .columns import CODE_COLUMNS, Row
from .connection import damage, explained, open_catalogue, transaction
from .schema import is_later_table
from .selection import Selection

_COLUMNS = ", ".join(CODE_COLUMNS)
_ORIGINS = "SELECT source, label, note, generator FROM origins WHERE key = ? ORDER BY source, label, note"
_LATTICE = "SELECT lattice FROM code_lattices WHERE code_lattices.key = codes.key"


def matching(columns: Iterable[str]) -> str:
    return " AND ".join(f"{name} = ?" for name in columns) or "1"


class Reader:
    def __init__(self, path: Path, write: bool = False) -> None:
        self.path = path
        self.connection = open_catalogue(path, write)

    def close(self) -> None:
        self.connection.close()

    def rows(self, sql: str, values: Sequence[Any] = ()) -> Iterator[Row]:
        with explained(self.path):
            for row in self.connection.execute(sql, values):
                yield dict(row)

    def _column(self, sql: str, values: Sequence[Any] = ()) -> list[Any]:
        return [next(iter(row.values())) for row in self.rows(sql, values)]

    def snapshot(self) -> Any:
        """A context in which the catalogue stays as it is, whatever other processes write."""
        return transaction(self.connection, write=False)

    def scheme(self) -> str | None:
        return next(iter(self._column("SELECT value FROM settings WHERE name = 'key_scheme'")), None)

    def _entries(self, where: str, values: Sequence[Any]) -> list[Row]:
        """Rows of `codes`, each with its `origins`, and its `lattice_key` if that is stored."""
        lattice = _LATTICE if self.has_table("code_lattices") else "NULL"
        rows = list(self.rows(f"SELECT {_COLUMNS}, ({lattice}) AS lattice_key FROM codes WHERE {where}", values))
        for row in rows:
            row["origins"] = list(self.rows(_ORIGINS, [row["key"]]))
        return rows

    def select(self, selection: Selection) -> Iterator[Row]:
        # The keys come from one narrow index, so that no wide row is read only to be filtered or sorted.
        where, values = selection.where()
        for row in self.rows(f"SELECT key FROM codes WHERE {where} {selection.order()}", values):
            yield from self._entries("key = ?", [row["key"]])

    def tally(self, selection: Selection, columns: Sequence[str]) -> Iterator[Row]:
        """The number of self-dual classes for each value of these indexed columns."""
        where, values = selection.where()
        names = ", ".join(columns)
        return self.rows(
            f"SELECT {names}, count(*) AS classes FROM codes WHERE {where} AND self_dual GROUP BY {names}",
            values,
        )

    def complete_lengths(self, selection: Selection) -> list[int]:
        """The selected lengths that are certified, and still have the number of classes that was."""
        where, values = Selection(selection.equivalence, selection.length).where()
        held = "SELECT count(*) FROM codes WHERE equivalence = c.equivalence AND length = c.length AND self_dual"
        return self._column(
            f"SELECT length FROM classifications c WHERE {where} AND whole_length AND complete "
            f"AND classes = ({held}) ORDER BY length",
            values,
        )

    def by_key(self, key: str) -> list[Row]:
        """The entry with this key, now or formerly; failing that, a few whose keys start with it."""
        exact = "key = coalesce((SELECT key FROM former_keys WHERE former = ?), ?)"
        return self._entries(exact, [key, key]) or self._entries("key > ? AND key < ? LIMIT 5", [key, key + "~"])

    def by_name(self, name: str, equivalence: str) -> list[Row]:
        return self._entries("name = ? AND +equivalence = ? ORDER BY +key", [name, equivalence])

    def by_label(self, label: str, equivalence: str) -> list[Row]:
        labelled = "SELECT key FROM origins WHERE label = ? AND label != ''"
        return self._entries(f"key IN ({labelled}) AND +equivalence = ?", [label, equivalence])

    def has(self, key: str) -> bool:
        return bool(self._column("SELECT 1 FROM codes WHERE key = ?", [key]))

    def has_table(self, name: str) -> bool:
        """Whether the file has this table of ours, and not merely a user's table of the same name."""
        version = self._column("PRAGMA user_version")[0]
        return not is_later_table(name, version) and bool(
            self._column("SELECT 1 FROM sqlite_master WHERE name = ?", [name])
        )

    def table(self, name: str, **equal: Any) -> Iterator[Row]:
        """The rows with these values; none if the file's format is older than the table."""
        if not self.has_table(name):
            return iter(())
        columns = _COLUMNS if name == "codes" else "*"
        return self.rows(f"SELECT {columns} FROM {name} WHERE {matching(equal)}", list(equal.values()))

    def generators(self, shortest: float) -> Iterator[Row]:
        """The key, equivalence and generator of each entry of at least this length."""
        return self.rows("SELECT key, equivalence, generator FROM codes WHERE length >= ?", [shortest])

    def size(self) -> int:
        return int(self._column("SELECT count(*) FROM codes")[0])

    def finished_residues(self, equivalence: str, length: int, kind: str) -> set[str]:
        sql = "SELECT residue FROM finished_residues WHERE equivalence = ? AND length = ? AND type IN (?, '')"
        return set(self._column(sql, [equivalence, length, kind]))

    def lost_keys(self) -> list[str]:
        return self._column("SELECT DISTINCT key FROM origins WHERE key NOT IN (SELECT key FROM codes)")

    def keys_without_origin(self) -> list[str]:
        return self._column("SELECT key FROM codes WHERE key NOT IN (SELECT key FROM origins)")

    def damage(self) -> str | None:
        with explained(self.path):
            return damage(self.connection, "integrity_check")
