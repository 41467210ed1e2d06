"""The data files and tables behind docs/results.md."""

import gzip
import json
import random
import re

import plain
import pytest

from z4codes import Code, dedupe, describe, read_codes
from z4codes.expand.symmetry import Symmetry, read_cycles

DOCS = plain.ROOT / "docs"
PUBLISHED = json.loads((DOCS / "classification.json").read_text())
COUNTS = json.loads((DOCS / "counts.json").read_text())
METRICS = ("hamming", "lee", "euclidean")


def test_the_tables_show_the_data_files():
    page = (DOCS / "results.md").read_text(encoding="utf-8").replace(",", "")
    rows = [list(map(int, re.findall(r"\d+", line))) for line in re.findall(r"^(?:\| \d+ )+\|$", page, re.MULTILINE)]
    assert list(PUBLISHED) == list(COUNTS) == [str(n) for n in range(1, 25)]
    for n, entry in PUBLISHED.items():
        counted = COUNTS[n]
        assert counted["monomial"].items() <= entry.items()
        classes = [entry["classes"], entry["indecomposable"], entry["type_ii"], counted["permutation"]["classes"]]
        assert [int(n), *classes, counted["residue_codes"]] in rows
        assert [int(n), *(entry[f"best_d_{metric}{end}"] for metric in METRICS for end in ("", "_classes"))] in rows


def test_the_residue_codes_are_as_many_as_in_millers_table():
    assert [COUNTS[n]["residue_codes"] for n in ("22", "23", "24")] == [5118, 11783, 37496]


@pytest.mark.parametrize(
    ("length", "metric", "weight", "classes"),
    [(23, "lee", 10, 30), (24, "lee", 12, 13), (24, "lee", 10, 4832), (24, "euclidean", 16, 4744)],
)
def test_the_optimal_codes(length, metric, weight, classes):
    codes = list(read_codes(DOCS / "optimal" / f"length{length}_{metric}{weight}.txt.gz"))
    assert len(codes) == classes and all(code.length == length and code.is_self_dual for code in codes)
    sample = random.Random(0).sample(codes, min(classes, 200))
    assert min(code.enumerator().minimum(metric) for code in sample) == weight
    assert len(list(dedupe(sample))) == len(sample)


@pytest.mark.parametrize(
    ("name", "cycles", "classes"),
    [("32_extremal_order7", "7^4", 970), ("32_extremal_order31", "31", 5), ("48_extremal_order23", "23^2", 2)],
)
def test_the_extremal_codes_with_an_automorphism(name, cycles, classes):
    codes = list(read_codes(DOCS / "structured" / f"length{name}.txt.gz"))
    sample, n = random.Random(0).sample(codes, min(classes, 30)), codes[0].length
    g = Symmetry.of_cycles(read_cycles(cycles, n), n).as_record()
    assert len(codes) == classes and len(list(dedupe(sample))) == len(sample)
    for code in sample:
        assert code.type == "II" and plain.apply(code, **g) == code
        assert describe(code, fields="d_euclidean")["d_euclidean"] == n // 2


def test_the_best_bordered_codes_of_length_56():
    codes = list(read_codes(DOCS / "structured" / "best_bordered56.txt.gz"))
    assert len(set(codes)) == 5937 and sum(code.type == "II" for code in codes) == 1982
    assert describe(codes[0], fields="d_lee")["d_lee"] == 18


def test_the_long_lists_have_their_sizes():
    for name, classes in {"length32_extremal_order5": 152_031, "length32_extremal_small_k1": 4741}.items():
        blocks = gzip.decompress((DOCS / "structured" / f"{name}.txt.gz").read_bytes()).decode().split("\n\n")[1:-1]
        sample = [Code(block.split()) for block in random.Random(0).sample(blocks, 30)]
        assert len(set(blocks)) == classes and len(list(dedupe(sample))) == len(sample)
        assert all(code.type == "II" and code.enumerator().minimum("euclidean") == 16 for code in sample)


@pytest.mark.parametrize(
    ("kind", "some_lengths"),
    [
        ("cyclic", {24: (4, 133), 28: (8, 6), 30: (10, 1), 31: (12, 2), 42: (12, 1), 48: (4, 5273)}),
        ("negacyclic", {14: (4, 2), 30: (6, 1), 42: (8, 3), 47: (16, 1), 48: (2, 1)}),
    ],
)
def test_the_best_cyclic_codes(kind, some_lengths):
    codes = list(read_codes(DOCS / "structured" / f"best_{kind}.txt.gz"))
    assert {code.length for code in codes} == set(range(1, 49))
    for n, (weight, classes) in some_lengths.items():
        of_length = [code for code in codes if code.length == n]
        g = Symmetry.of_cycles(read_cycles(kind, n), n).as_record()
        assert len(of_length) == classes
        for code in random.Random(0).sample(of_length, min(classes, 3)):
            assert code.is_self_dual and plain.apply(code, **g) == code
            assert describe(code, fields="d_lee")["d_lee"] == weight
