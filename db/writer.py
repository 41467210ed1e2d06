"""Changes to a catalogue, through sqlite-utils. Each method is one transaction, or joins the open one."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from sqlite_utils import Database

from .connection import explained, transaction
from .reader import Reader
from .schema import CODE_COLUMNS, Row


def _upsert(first: str, second: str) -> str:
    """A value that was not computed never replaces one that was."""
    updates = {name: f"coalesce({first}.{name}, {second}.{name})" for name in CODE_COLUMNS[1:]}
    updates["not_computed"] = f"CASE WHEN {second}.not_computed IS NOT NULL THEN {first}.not_computed END"
    return (
        f"INSERT INTO codes ({', '.join(CODE_COLUMNS)}) VALUES ({', '.join(f':{name}' for name in CODE_COLUMNS)}) "
        f"ON CONFLICT (key) DO UPDATE SET {', '.join(f'{name} = {value}' for name, value in updates.items())}"
    )


class Writer(Reader):
    def __init__(self, path: Path) -> None:
        super().__init__(path, write=True)
        self._db = Database(self.connection, execute_plugins=False)

    @contextmanager
    def atomic(self) -> Iterator[None]:
        with explained(self.path), transaction(self.connection):
            yield

    def put_codes(self, rows: Iterable[Row], recomputed: bool = True) -> None:
        """Store entries. Values that were just `recomputed` replace stored ones; others only fill gaps."""
        with self.atomic():
            self.connection.executemany(
                _upsert("excluded", "codes") if recomputed else _upsert("codes", "excluded"), rows
            )

    def put(self, table: str, rows: Iterable[Row], replace: bool = False) -> None:
        with self.atomic():
            self._db.table(table).insert_all(rows, replace=replace, ignore=not replace)

    def set_scheme(self, scheme: str) -> None:
        self.put("settings", [{"name": "key_scheme", "value": scheme}], replace=True)

    def forget_residues(self, equivalence: str, length: int, k1: int) -> None:
        with self.atomic():
            self._db.table("finished_residues").delete_where(
                "equivalence = ? AND length = ? AND k1 = ?", [equivalence, length, k1]
            )

    def rekey(self, changes: Iterable[tuple[str, str, str]], scheme: str) -> None:
        """Give every entry its (old key, key, generator) under another scheme. Old keys still find it."""
        with self.atomic():
            run = self.connection.execute
            run("CREATE TEMP TABLE renamed (former TEXT PRIMARY KEY, key TEXT, generator TEXT)")
            self.connection.executemany("INSERT INTO renamed VALUES (?, ?, ?)", changes)
            for table in ("codes", "origins", "former_keys"):
                # A prefix keeps old keys apart from new ones until all are renamed.
                generator = ", generator = renamed.generator" * (table == "codes")
                run(
                    f"UPDATE {table} SET key = '~' || renamed.key{generator} "
                    f"FROM renamed WHERE {table}.key = renamed.former"
                )
                run(f"UPDATE {table} SET key = substr(key, 2) WHERE key LIKE '~%'")
            run("INSERT OR IGNORE INTO former_keys SELECT former, key FROM renamed")
            run("DELETE FROM former_keys WHERE former IN (SELECT key FROM codes)")
            run("DELETE FROM finished_residues")
            run("DROP TABLE renamed")
            self.set_scheme(scheme)
