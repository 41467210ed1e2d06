import json
import random
import re

import families
import plain
import pytest

from z4codes import Code, Expansions, InputError, canonical_form, classify_codes, describe, search_codes, standard_code
from z4codes.algebra import binary
from z4codes.algebra.code import packed
from z4codes.classify.slices import FAMILIES
from z4codes.expand.lifts import Lifts
from z4codes.expand.weight_conditions import WeightConditions
from z4codes.search.tabu_walk import walk
from z4codes.search.target import Target, drop_rows
from z4codes.search.torsion_bound import torsion_cannot_reach

DOCS = plain.DATA.parent.parent / "docs"


@pytest.mark.parametrize(
    ("length", "k1", "kissing"), [(27, 7, 2664), (28, 7, 2240), (29, 7, 1856), (33, 9, 704), (34, 10, 544)]
)
def test_the_papers_codes_from_its_starts(length, k1, kissing, catalogue):
    start = plain.load(f"start{length}.txt")
    (record,) = catalogue.search(start, k1=k1, min_euclidean=12, kissing=kissing, count=1)
    assert start in record.code and (record["k1"], record["d_euclidean"], record["lattice"]["kissing"]) == (
        k1,
        12,
        kissing,
    )
    assert drop_rows((plain.DATA / "codes" / f"c{length}.txt").read_text().split(), 2) == start
    (origin,) = catalogue.find(record["key"])[0]["origins"]
    assert (
        "--seed 0" in origin["source"]
        and start.generator[0] in origin["source"]
        and origin["generator"] == record["generator"]
    )


@pytest.mark.parametrize(
    ("length", "kind", "metric", "weight"),
    [
        *[(n, "I", "euclidean", 12) for n in (23, 24, 26, 27, 28, 29, 30, 31, 33, 34, 35)],
        *[(n, "II", "euclidean", 16) for n in (24, 32, 40)],
        *[(n, None, "lee", d) for n, d in ((14, 6), (16, 8), (18, 8), (23, 10), (24, 12))],
        (72, "II", "euclidean", 16),
    ],
)
def test_targets_from_nothing(length, kind, metric, weight, catalogue):
    (record,) = catalogue.search(length, type=kind, count=1, **{f"min_{metric}": weight})
    assert record.code.is_self_dual and kind in (None, record.code.type)
    assert record.code.enumerator().minimum(metric) == weight


@pytest.mark.parametrize(("euclidean", "lee"), [(8, 0), (0, 4), (0, 6), (8, 8)])
def test_the_conditions_say_exactly_what_the_enumerator_does(euclidean, lee, tier):
    rng = random.Random(lee)
    most = Target(Code([], 16), None, euclidean, lee).max_twos(False)
    outcomes = set()
    for _ in range(40):
        residue = packed(families.random_self_dual(rng, 16, rng.randint(5, 8))).residue
        lifts = Lifts(Code([], 16), binary.echelon(residue))
        conditions = WeightConditions(residue, most)
        space = lifts.solve(rng.random() < 0.5) or lifts.solve(False)
        index, broken, *_ = walk(lifts, space, conditions, rng, rng.choice((0, 9000)))
        swe = lifts.code(index).enumerator()
        good = swe.minimum("euclidean") >= euclidean and swe.minimum("lee") >= lee
        assert good == (broken == 0 and conditions.score[0] == 0)
        outcomes.add(good)
    assert False in outcomes or lee == 4


def test_the_same_seed_gives_the_same_codes_whatever_the_jobs(catalogue, monkeypatch):
    monkeypatch.setattr("z4codes.runtime.workers._ALONE_SECONDS", -1)
    for options in ({"count": 60}, {"count": 12, "spectrum": True}):
        one, two, other = (
            catalogue.search(34, seed=seed, jobs=jobs, **options) for seed, jobs in ((1, 1), (1, 3), (2, 1))
        )
        assert one == two != other and len({record["key"] for record in one}) == options["count"]
    assert len({record["lattice"]["kissing"] for record in one}) == 12


def test_a_small_space_is_tried_in_full(z4):
    start = ["10111200", "01110320"]
    expected = {r["key"] for r in map(describe, Expansions(Code(start))) if r["d_euclidean"] == 8}
    assert {r["key"] for r in z4.records("search", "-", input="\n".join(start))} == expected
    done = z4("search", "-", "--min-lee", 8, input="11111111", status=1)
    assert "all 2,831 codes were tried" in done.stderr and "d_L = 6" in done.stderr
    assert "no other kissing number occurs with d_E >= 4" in z4("search", "--length", 4, "--spectrum").stderr


def test_finding_nothing_claims_nothing(z4):
    done = z4("search", "--length", 20, "--min-lee", 8, "--k1", 6, "--seconds", 2, status=1)
    assert re.search(r"among all candidates: d_E = \d+, d_L = \d", done.stderr) and "no proof" in done.stderr


def test_a_light_word_in_the_start_is_shown(z4):
    done = z4("search", "-", "--min-euclidean", 12, input="1111" + "0" * 26, status=1)
    assert re.search(r"word [13]{4}0{26} of Euclidean weight 4", done.stderr)


@pytest.mark.parametrize(
    ("length", "options", "cause"),
    [
        (22, {"min_euclidean": 12}, "d_E <= 8"),
        (25, {"min_euclidean": 12}, "d_E <= 8"),
        (24, {"min_euclidean": 16, "type": "I"}, "d_E <= 12"),
        (40, {"min_euclidean": 20}, "d_E <= 16"),
        (16, {"min_lee": 10}, "d_L <= 8"),
        (20, {"type": "II"}, "divisible by 8"),
        (20, {"k1": 10}, "range is 0 to 9"),
    ],
)
def test_impossible_targets_are_refused_with_the_bound(length, options, cause, catalogue):
    with pytest.raises(InputError, match=cause):
        catalogue.search(length, **options)


def test_the_torsion_bound_leaves_room_for_every_known_code():
    best = json.loads((DOCS / "classification.json").read_text())
    reached = {int(length): record["best_d_lee"] // 2 for length, record in best.items()} | {
        23: 7,
        24: 8,
        32: 8,
        48: 12,
    }
    assert not any(torsion_cannot_reach(n, d) for n, distance in reached.items() for d in range(1, distance + 1))
    assert all(torsion_cannot_reach(n, d) for n, d in ((8, 5), (23, 8), (24, 9), (33, 6), (36, 7), (43, 8)))


def test_a_disproved_target_ends_at_once(z4):
    done = z4("search", "--length", 33, "--min-lee", 12, "--count", 1, status=1)
    assert "no code can be found: by the MacWilliams identities" in done.stderr


@pytest.mark.parametrize(
    ("length", "options", "last_key"),
    [
        (34, {"count": 60, "seed": 1}, "m34-5gbgmqhfc7relz6z3q4n"),
        (40, {"count": 5}, "m40-fr3b37hb4iuzk2u4we7l"),
        (26, {"min_lee": 10, "count": 1}, "m26-nogfimeumw57gzlw34op"),
        (18, {"min_lee": 8, "count": 3, "automorphism": "none"}, "m18-43zz6aeffdm5ffcdl27v"),
    ],
)
def test_a_seed_keeps_its_codes(length, options, last_key, catalogue):
    """The keys are those that version 0.1.0 gave, which had the plain walk only."""
    records = catalogue.search(length, **options)
    assert records[-1]["key"] == last_key and all(record["automorphism"] is None for record in records)


def test_search_without_a_catalogue_gives_the_same_codes(catalogue):
    options = {"min_euclidean": 12, "count": 3, "seed": 5}
    codes = list(search_codes(27, **options))
    assert not catalogue.path.exists() and codes == [hit.code for hit in catalogue.search(27, **options)]


@pytest.mark.parametrize("automorphism", [None, "auto"])
def test_a_search_over_a_residue_code(automorphism):
    golay = standard_code("G24").residue()
    codes = list(search_codes(24, residue=golay, min_lee=10, count=2, automorphism=automorphism))
    assert [code.residue() for code in codes] == [golay] * 2
    assert all(code.enumerator().minimum("lee") >= 10 for code in codes)


def test_a_residue_code_on_the_command_line(z4, tmp_path):
    (tmp_path / "hamming.txt").write_text("\n".join(standard_code("O8").residue()))
    (tmp_path / "tetrad.txt").write_text("11110000")
    assert [hit["name"] for hit in z4.records("search", "--residue", "hamming.txt", "--min-lee", 6)] == ["O8"]
    assert "holds the word" in z4("search", "--residue", "tetrad.txt", "--min-lee", 4, status=1).stderr
    assert z4.records("expand", "--residue", "hamming.txt", "--count") == [{"length": 8, "k1": 4, "count": 1024}]
    assert (
        "--residue" in z4("expand", "hamming.txt", status=2).stderr and "--residue" in z4("expand", "tetrad.txt").stderr
    )
    assert "does not contain" in z4("expand", "-", "--residue", "tetrad.txt", input="00001113", status=2).stderr


@pytest.mark.parametrize(
    "structure",
    [*({"family": name} for name in FAMILIES), *({"automorphism": cycles} for cycles in ("11^2", "7^3", "12n^2"))],
    ids=str,
)
def test_hits_lie_in_the_classification(structure):
    least = 8 if structure.get("family") == "four-negacirculant" else 10
    listed = {canonical_form(code).key for code in classify_codes(24, min_lee=least, **structure)}
    hits = list(search_codes(24, min_lee=least, count=min(3, len(listed)), **structure))
    assert hits and {canonical_form(code).key for code in hits} <= listed


@pytest.mark.parametrize("options", [{"start": 20}, {"start": 24, "k1": 11}, {"start": 24, "automorphism": "11^2"}])
def test_what_a_family_cannot_give(options):
    with pytest.raises(InputError, match="a family"):
        search_codes(family="bordered", **options)
