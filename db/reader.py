"""Questions to a catalogue. They use sqlite3 alone, because importing sqlite-utils takes longer than they do."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from .connection import damage, explained, open_catalogue, transaction
from .schema import Row
from .selection import Selection

_NARROW = "codes INDEXED BY codes_by_parameters"
_ORIGINS = """(SELECT json_group_array(json_object(
    'source', source, 'label', label, 'note', note, 'generator', json(origins.generator)))
    FROM origins WHERE origins.key = codes.key) AS origins"""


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

    def select(self, selection: Selection) -> Iterator[Row]:
        where, values = selection.where()
        for row in self.rows(f"SELECT rowid AS id FROM {_NARROW} WHERE {where} {selection.order()}", values):
            yield from self.rows(f"SELECT *, {_ORIGINS} FROM codes WHERE rowid = ?", [row["id"]])

    def tally(self, selection: Selection, columns: Sequence[str]) -> Iterator[Row]:
        """The number of self-dual classes for each value of these indexed columns."""
        where, values = selection.where()
        names = ", ".join(columns)
        return self.rows(
            f"SELECT {names}, count(*) AS classes FROM {_NARROW} WHERE {where} AND self_dual GROUP BY {names}",
            values,
        )

    def complete_lengths(self, selection: Selection) -> list[int]:
        """The selected lengths that are certified, and still have the number of classes that was."""
        where, values = Selection(selection.equivalence, selection.length).where()
        held = f"SELECT count(*) FROM {_NARROW} WHERE equivalence = c.equivalence AND length = c.length AND self_dual"
        return self._column(
            f"SELECT length FROM classifications c WHERE {where} AND whole_length AND complete "
            f"AND classes = ({held}) ORDER BY length",
            values,
        )

    def by_key(self, key: str) -> list[Row]:
        """The entry with this key, now or formerly; failing that, a few whose keys start with it."""
        exact = "key = coalesce((SELECT key FROM former_keys WHERE former = ?1), ?1)"
        return list(self.rows(f"SELECT *, {_ORIGINS} FROM codes WHERE {exact}", [key])) or list(
            self.rows(f"SELECT *, {_ORIGINS} FROM codes WHERE key > ?1 AND key < ?1 || '~' LIMIT 5", [key])
        )

    def by_name(self, name: str, equivalence: str) -> list[Row]:
        sql = f"SELECT *, {_ORIGINS} FROM codes WHERE name = ? AND +equivalence = ? ORDER BY +key"
        return list(self.rows(sql, [name, equivalence]))

    def by_label(self, label: str, equivalence: str) -> list[Row]:
        labelled = "SELECT key FROM origins WHERE label = ? AND label != ''"
        return list(
            self.rows(
                f"SELECT *, {_ORIGINS} FROM codes WHERE key IN ({labelled}) AND +equivalence = ?",
                [label, equivalence],
            )
        )

    def has(self, key: str) -> bool:
        return bool(self._column("SELECT 1 FROM codes WHERE key = ?", [key]))

    def table(self, name: str) -> Iterator[Row]:
        return self.rows(f"SELECT * FROM {name} ORDER BY rowid")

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
