"""Catalogues of every released format open whole, and the documented tables answer the same SQL."""

import os
import resource
import shutil
import signal
import subprocess
import sys

import plain
import pytest

from z4codes.catalogue import upkeep
from z4codes.db.schema import FORMATS

FIXTURES = [plain.DATA / f"catalogue_v{version}.db" for version in range(1, len(FORMATS) + 1)]
DB = "z4codes.db"
TABLES = ("codes", "origins", "classifications", "finished_residues", "former_keys")


def everything(path):
    return {table: sorted(plain.sql(path, f"SELECT * FROM {table}"), key=repr) for table in TABLES}


def version():
    return plain.sql(DB, "PRAGMA user_version")[0][0]


@pytest.mark.parametrize("fixture", FIXTURES, ids=lambda path: path.name)
def test_every_format_opens_whole(fixture, catalogue):
    shutil.copy(fixture, catalogue.path)
    assert [(r["length"], r["classes"]) for r in catalogue.summary() if r["complete"]] == list(
        zip(range(4, 9), (2, 2, 3, 4, 11))
    )
    assert [len(list(catalogue.codes(equivalence=name))) for name in ("monomial", "permutation")] == [25, 5]
    (kept,) = catalogue.find("paper")
    assert kept["lattice"]["kissing"] == 544 and kept["origins"][0]["note"] == "G34 ⊕ a note"
    assert catalogue.verify() == [] and catalogue.path.read_bytes() == fixture.read_bytes()
    assert catalogue.add([plain.load("c34.txt")])[0]["already_catalogued"]


def test_format_2_keeps_its_slices_and_lattices(catalogue):
    shutil.copy(FIXTURES[1], DB)
    (part,) = catalogue.summary()[4]["slices"]
    assert (part["length"], part["min_lee"], part["classes"], part["complete"]) == (8, 6, 1, True)
    (lattice,) = catalogue.find("L34-")
    assert lattice["kissing"] == 544 and catalogue.find(lattice["key"])[0]["lattice_key"] == lattice["lattice_key"]


def test_format_3_keeps_its_structures(catalogue):
    shutil.copy(FIXTURES[2], DB)
    parts = [part for length in catalogue.summary() for part in length["slices"] if part["complete"]]
    for structure, classes in {"automorphism_order": 2, "residue": 1, "automorphism": 10, "family": 1}.items():
        assert [part["classes"] for part in parts if part[structure]] == [classes]
    assert [entry["name"] for entry in catalogue.codes(family="bordered", min_lee=6)] == ["O8"]


def test_the_first_write_migrates_and_changes_no_answer(catalogue, z4):
    shutil.copy(FIXTURES[0], DB)
    # Values in another spelling than ours, an origin without its entry, and a column of the user's.
    plain.sql(DB, """UPDATE codes SET generator = replace(generator, ',', ', '), swe = '[[A, 1]]' WHERE name = 'O8'""")
    plain.sql(DB, "INSERT INTO origins VALUES ('lost', 'classify', '', '', NULL)")
    before, records = everything(DB), list(catalogue.codes(length=7))
    plain.sql(DB, "ALTER TABLE codes ADD COLUMN mine DEFAULT 7")
    assert "upgrading the catalogue to format 2" in z4("classify", 8, "--format", "jsonl").stderr
    assert version() == len(FORMATS) and everything(DB) == before
    assert list(catalogue.codes(length=7)) == records  # a reader that was open all along
    assert plain.sql(DB, "SELECT sum(mine) FROM codes_added_columns") == [(7 * 30,)]


def test_a_former_key_of_a_glued_code_still_finds_it(catalogue, monkeypatch):
    """Format 1 knew no labelling by glue. Only the entries that may need it are keyed again."""
    shutil.copy(FIXTURES[0], DB)
    key, former = catalogue.find("paper")[0]["key"], "m34-" + "a" * 20
    for table in ("codes", "origins"):
        plain.sql(DB, f"UPDATE {table} SET key = '{former}' WHERE key = '{key}'")
    assert catalogue.verify() == []
    lengths, real = [], upkeep.canonical_form
    monkeypatch.setattr(upkeep, "canonical_form", lambda code, *rest: lengths.append(code.length) or real(code, *rest))
    assert catalogue.add([plain.load("c34.txt")])[0]["already_catalogued"] and lengths == [34]
    assert catalogue.find(former)[0]["key"] == key and catalogue.verify() == []


def test_plain_sql_changes_the_views_as_it_did_the_tables(catalogue):
    for name, fixture in zip(("one.db", "two.db"), FIXTURES):
        shutil.copy(fixture, name)
        for statement in (
            "UPDATE codes SET swe = '[[1,2]]', generator = '[]', name = 'mine' WHERE name = 'O8'",
            "INSERT INTO codes (key, equivalence, length, k1, k2, aut_order, generator, swe) "
            "VALUES (1, 2, 3, 4, 5, 6, '7', '8')",
            "UPDATE origins SET note = 'seen' WHERE key LIKE 'm7%'",
            "DELETE FROM origins WHERE key LIKE 'm6%' OR label = 'paper'",
            "INSERT INTO origins VALUES ('1', 'classify', '', '', NULL), ('1', 'add', '', '', '[]')",
            "DELETE FROM codes WHERE key LIKE 'm6%'",
        ):
            plain.sql(name, statement)
    assert everything("one.db") == everything("two.db")


def test_a_migration_is_all_or_nothing(z4):
    shutil.copy(FIXTURES[0], DB)
    before = everything(DB)
    dying = (
        "import os, z4codes, z4codes.db.format_2 as f; real = f.store_rows; "
        "f.store_rows = lambda *given: (real(*given), os.kill(os.getpid(), 9)); "
        "z4codes.Catalogue().classify(4)"
    )
    assert subprocess.run([sys.executable, "-c", dying]).returncode == -signal.SIGKILL
    assert version() == 1 and everything(DB) == before

    def full_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (os.path.getsize(DB),) * 2)

    assert "disk" in z4("classify", 4, status=2, preexec_fn=full_disk).stderr
    assert version() == 1 and everything(DB) == before
    z4("classify", 4)
    assert version() == len(FORMATS) and everything(DB) == before


def test_a_class_is_small(catalogue):
    classes = catalogue.classify(18)["classes"]
    catalogue.close()
    assert os.path.getsize(DB) < 700 * classes
