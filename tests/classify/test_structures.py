"""Classification with an automorphism, in a family and over a residue code, against filtered lists."""

import gzip
import json
import shutil
from collections import Counter, defaultdict
from functools import cache
from itertools import product

import plain
import pytest

from z4codes import (
    Catalogue,
    Code,
    Expansions,
    InputError,
    canonical_form,
    classify_codes,
    describe,
    double_circulant,
    four_negacirculant,
    standard_code,
)
from z4codes.algebra import binary
from z4codes.algebra.code import packed
from z4codes.classify.structures import centraliser
from z4codes.expand.symmetry import Symmetry, read_cycles

CYCLE_TYPES = json.loads(gzip.decompress((plain.DATA / "cycle_types.json.gz").read_bytes()))


def key(code, equivalence="monomial"):
    return canonical_form(code, equivalence).key


def keys(records):
    return {record["key"] for record in records}


def partitions(n, largest=None):
    if n == 0:
        yield ()
    for first in range(min(n, largest or n), 0, -1):
        yield from ((first, *rest) for rest in partitions(n - first, first))


def cycle_types(n, negating):
    """Those with so many coordinates in cycles that negate, spelt as in the file from GAP."""
    for plus, minus in product(partitions(n - negating), list(partitions(negating))):
        cycles = Counter([*map(str, plus), *(f"{length}n" for length in minus)])
        yield ",".join(f"{cycle}^{times}" for cycle, times in sorted(cycles.items()))


@cache
def classes_by_type(prefix):
    found = defaultdict(set)
    for class_key, types in CYCLE_TYPES.items():
        for cycles in types if class_key.startswith(prefix) else ():
            found[cycles].add(class_key)
    return found


def listed(length, equivalence="monomial", **options):
    """The keys of a classification, which ends in an error unless its certificate holds."""
    found = [key(code, equivalence) for code in classify_codes(length, equivalence, **options)]
    assert len(found) == len(set(found))
    return set(found)


@pytest.mark.parametrize(("length", "negating"), [(n, m) for n in range(1, 13) for m in range(n + 1)])
def test_every_cycle_type_against_the_conjugacy_classes_from_gap(length, negating):
    for cycles in cycle_types(length, negating):
        assert listed(length, automorphism=cycles) == classes_by_type(f"m{length}-")[cycles], cycles


@pytest.mark.parametrize("length", range(1, 10))
def test_every_cycle_type_under_permutations(length):
    for cycles in cycle_types(length, 0):
        assert listed(length, "permutation", automorphism=cycles) == classes_by_type(f"p{length}-")[cycles], cycles


@pytest.mark.parametrize("cycles", ["7", "3^2", "3n^2,1n^2", "2^4", "4n^2", "4,2n,1n", "negacyclic"])
@pytest.mark.parametrize("kind", [None, "I", "II"])
def test_the_total_is_the_number_of_codes_that_the_map_fixes(cycles, kind, tier):
    assert classify_codes(8, automorphism=cycles, type=kind).certificate["mass_formula"] == sum(
        count for each, count in fixed_codes(cycles).items() if kind in (None, each)
    )


@cache
def fixed_codes(cycles):
    g = Symmetry.of_cycles(read_cycles(cycles, 8), 8)
    fixed = (codes for basis, codes in codes_of_length_8().items() if binary.echelon(map(g.move, basis)) == basis)
    return Counter(code.type for codes in fixed for code in codes if g.map(code) == code)


@cache
def codes_of_length_8():
    by_residue = defaultdict(list)
    for code in Expansions(Code([], 8)):
        by_residue[packed(code).residue].append(code)
    return by_residue


@pytest.mark.parametrize(
    "options",
    [
        {"automorphism": "3^5", "min_lee": 8},
        {"automorphism": "5^3", "type": "II", "k1": range(5, 9)},
        {"automorphism": "4n^4", "type": "I", "min_lee": 6},
        {"automorphism": "7^2", "min_hamming": 3},
        {"automorphism_order": 3, "min_lee": 8},
        {"family": "bordered"},
        {"family": "negacirculant", "type": "I"},
        {"family": "four-negacirculant", "min_lee": 6},
        {"residue": standard_code("D16+").residue()},
    ],
    ids=lambda options: str(options)[:60],
)
def test_slices_against_the_filter_on_the_full_list(options, length_16):
    found = listed(16, **options)
    assert found and found == keys(length_16.codes(**options))


@pytest.fixture(scope="module")
def length_16(tmp_path_factory):
    with Catalogue(tmp_path_factory.mktemp("full") / "16.db") as catalogue:
        catalogue.classify(16)
        yield catalogue


def test_both_labellings_of_residue_codes_give_the_same(monkeypatch, forgetful):
    by_graph = classify_codes(18, automorphism="9^2").certificate
    monkeypatch.setattr(centraliser, "_SMALL_GRAPH_DIMENSION", 0)
    assert classify_codes(18, automorphism="9^2", k1=range(9), type="I").certificate["by_k1"] == by_graph["by_k1"]


def rows(size):
    return map("".join, product("0123", repeat=size))


def by_first_rows(family, half):
    if family == "bordered":
        borders = [corner + "1" + column for corner in "02" for column in "13"] + ["031", "033", "231", "233"]
        return (double_circulant(row, border) for row in rows(half - 1) if is_odd(row, 2) for border in borders)
    odd = (row for row in rows(half) if is_odd(row, 3))
    if family == "negacirculant":
        return (double_circulant(row, negacyclic=True) for row in odd)
    return (four_negacirculant(row[: half // 2], row[half // 2 :]) for row in odd)


def is_odd(row, remainder):
    return (row.count("1") + row.count("3")) % 4 == remainder


@pytest.mark.parametrize(
    ("family", "equivalence"),
    [
        *((name, "monomial") for name in ("bordered", "negacirculant", "four-negacirculant")),
        ("bordered", "permutation"),
    ],
)
def test_a_family_against_a_loop_over_first_rows(family, equivalence):
    built = [code for code in by_first_rows(family, 4) if code.is_self_dual]
    classes = classify_codes(8, equivalence, family=family)
    codes = list(classes)
    assert set(codes) <= set(built) and {key(c, equivalence) for c in codes} == {key(c, equivalence) for c in built}
    assert classes.certificate["mass_formula"] == len(set(built))


def test_published_numbers(catalogue):
    assert (
        catalogue.classify(14, automorphism_order=7).items()
        >= {
            "classes": 25,
            "by_automorphism": {"7": 21, "7^2": 7},
        }.items()
    )
    assert catalogue.classify(24, family="bordered")["classes"] == 16
    assert catalogue.classify(24, family="bordered", best="lee").items() >= {"classes": 3, "best": 12}.items()
    cyclic = classify_codes(30, automorphism="cyclic")
    weights = {(record["d_hamming"], record["d_lee"]) for record in map(describe, cyclic)}
    assert cyclic.certificate["distinct_codes"] == 315
    assert weights == {(1, 2), (2, 4), (3, 6), (5, 8), (6, 10)}  # as by brute force, in scripts/check_cyclic.py
    assert [part["min_lee"] for part in catalogue.summary()[-1]["slices"]] == [None, 12]


def test_a_cycle_type_that_its_moved_part_rules_out(catalogue):
    by_type = catalogue.classify(32, automorphism_order=13, type="II", min_euclidean=16)["by_automorphism"]
    assert "the part of the code that it moves" in by_type["13"] and by_type["13^2"] == 0
    assert catalogue.summary()[0]["slices"][0]["by_automorphism"] == by_type


@pytest.mark.parametrize(("metric", "best", "classes"), [("hamming", 3, 47), ("lee", 6, 15), ("euclidean", 8, 28)])
def test_the_best_weights_of_a_whole_length(metric, best, classes):
    assert classify_codes(15, best=metric).certificate.items() >= {"best": best, "classes": classes}.items()


def test_a_residue_code_with_a_zero_coordinate_in_its_middle():
    residue = ["111010000", "001011100"]
    expected = {key(code) for code in Expansions(Code([], 9), residue=residue)}
    codes = list(classify_codes(residue=residue))
    assert {key(code) for code in codes} == expected and {code.k1 for code in codes} == {2}


def test_verify_summary_and_merge_know_a_structure(catalogue, z4):
    records = [catalogue.classify(15, automorphism="5^3"), catalogue.classify(16, family="bordered", min_lee=8)]
    assert [part for row in catalogue.summary() for part in row["slices"]] == records and catalogue.verify() == []
    assert z4.records("classify", 16, "--family", "bordered", "--min-lee", 8) == records[1:]
    assert len(z4.records("list", "--automorphism", "5^3", "--length", 15)) == records[0]["classes"]
    with Catalogue("merged.db") as merged:
        merged.merge(catalogue.path)
        assert merged.summary() == catalogue.summary() and merged.verify() == []
    catalogue.close()
    for damage, complaint in {
        "DELETE FROM codes WHERE key = (SELECT min(key) FROM codes)": "5^3 (monomial) is marked complete",
        "UPDATE structure_members SET copies = '1' WHERE key LIKE 'm16%'": "codes with bordered, not 1",
        "UPDATE structure_cuts SET total = '1' WHERE k1 = 8": "d_L >= 8 (monomial) is marked complete",
    }.items():
        shutil.copy(catalogue.path, "damaged.db")
        plain.sql("damaged.db", damage)
        with Catalogue("damaged.db") as damaged:
            assert complaint in "\n".join(damaged.verify())
            again = damaged.classify(15, automorphism="5^3"), damaged.classify(16, family="bordered", min_lee=8)
            assert list(again) == records and damaged.verify() == []


def test_an_interrupted_run_goes_on(catalogue, monkeypatch):
    monkeypatch.setattr("z4codes.classify.listing._UNIT_WORK", 10)
    monkeypatch.setattr("z4codes.catalogue.classify_run._MOST_WAITING", 0)
    steps = []

    def watch(report):
        steps.append(report["work_share"])
        if report["work_share"] > 0.5 and interrupting:
            raise KeyboardInterrupt

    options, interrupting = {"automorphism": "3^5", "min_lee": 4, "progress": watch}, True
    with pytest.raises(KeyboardInterrupt):
        catalogue.classify(16, **options)
    assert not catalogue.summary()[0]["slices"][0]["complete"]
    interrupting, before = False, len(steps)
    record = catalogue.classify(16, **options)
    with Catalogue("whole.db") as whole:
        resumed, steps[:] = len(steps) - before, []
        assert record["complete"] and record == whole.classify(16, **options) and resumed < len(steps)


@pytest.mark.parametrize(
    ("length", "options", "cause"),
    [
        (8, {"automorphism": "5^2"}, "need 10 coordinates"),
        (8, {"automorphism": "auto"}, "no cycle type"),
        (8, {"automorphism": "4n^2", "equivalence": "permutation"}, "negates coordinates"),
        (8, {"family": "negacirculant", "equivalence": "permutation"}, "negates coordinates"),
        (8, {"family": "cyclic"}, "the family is one of"),
        (8, {"automorphism_order": 4}, "an odd prime"),
        (8, {"automorphism": "7", "family": "bordered"}, "give only one of"),
        (8, {"automorphism": "7", "count": True}, "counted by listing"),
        (8, {"best": "weight"}, "hamming, lee, euclidean"),
        (None, {}, "give a length"),
        (9, {"residue": ["11110000"]}, "binary rows of length 9"),
        (None, {"residue": ["11110000", "00011110"]}, "the sum of rows 1 and 2, 11101110, has weight 6"),
        (32, {"automorphism": "3^10"}, r"an estimated [\d,^]+ classes.*--force"),
        (32, {"automorphism": "2^16"}, r"an estimated [\d,^]+ .*--force"),
        (64, {"family": "bordered"}, r"an estimated [\d,^]+ classes.*--force"),
        (None, {"residue": standard_code("G24").residue()}, r"an estimated [\d,^]+ classes.*--force"),
        (72, {"family": "bordered", "best": "lee"}, "up to length 64"),
    ],
)
def test_refusals(length, options, cause, catalogue):
    with pytest.raises(InputError, match=cause):
        catalogue.classify(length, **options)
    assert not catalogue.path.exists()


@pytest.mark.parametrize(
    "arguments, reason",
    [
        ("7 --type II", "a Type II code has a length that 8 divides"),
        ("12 --family bordered", "a code of this family has a length that 8 divides"),
        ("8 --family bordered --k1 3", "a code of this family has k1 = 4"),
        ("5 --automorphism-order 7", "an automorphism of order 7 moves at least 7 coordinates"),
        ("7-8 --k1 4", "length 7 has no such code: k1 is at most 3"),
    ],
)
def test_an_empty_slice_says_why(arguments, reason, z4):
    assert reason in z4("classify", *arguments.split()).stdout


def test_the_least_weight_is_no_condition(catalogue):
    empty, whole = catalogue.classify(7, type="II", best="lee"), catalogue.classify(5, best="lee")
    assert (empty["best"], empty["min_lee"], whole["best"], whole["min_lee"]) == (None, None, 2, None)
    assert catalogue.complete_lengths() == [5]
    assert catalogue.classify(8, best="lee", min_lee=5)["best"] == 6
    assert catalogue.classify(6, best="lee", min_lee=3)["best"] == 4


def test_there_is_no_circulant_family(z4):
    assert "row sum" in z4("classify", 8, "--family", "circulant", status=2).stderr


def test_certificates_as_tables(z4):
    latex = z4("classify", 8, "--best", "lee", "--format", "latex").stdout
    assert "$n$ & equivalence & classes & Type II" in latex and "--" not in latex
    assert "slices" not in z4("summary", "--format", "latex").stdout
    assert ">= 6 (1)" in z4("summary").stdout


def test_a_residue_file(z4, tmp_path):
    (tmp_path / "hamming.txt").write_text("The binary Hamming code:\n" + "\n".join(standard_code("O8").residue()))
    (tmp_path / "odd.txt").write_text("11110000\n11000000\n")
    assert z4.records("classify", "--residue", "hamming.txt")[0].items() >= {"classes": 2, "mass_formula": 1024}.items()
    assert {record["name"] for record in z4.records("list", "--residue", "hamming.txt")} == {"O8", "E8"}
    assert "odd.txt: line 1: the residue code is not doubly even: row 2, 11000000, has weight 2" in (
        z4("classify", "--residue", "odd.txt", status=2).stderr
    )
