"""Each certificate fails when a fault is put in at any level."""

from itertools import islice

import pytest

from z4codes import Z4CodesError, classify_codes, standard_code
from z4codes.classify import lift_orbits, listing, residues
from z4codes.classify.structures import automorphism, families, fixed_residues, plain

GOLAY = standard_code("G24").residue()
D16 = standard_code("D16+").residue()
PLAIN = [
    ({"length": 12}, "mass formula"),
    ({"length": 16, "min_lee": 8}, "mass with cuts"),
    ({"length": 16, "min_euclidean": 8, "type": "I", "k1": 5}, "mass with cuts"),
    ({"length": 16, "min_hamming": 4, "type": "II"}, "mass with cuts"),
]
SYMMETRIC = [
    ({"length": 15, "automorphism": "3^5"}, "mass formula"),
    ({"length": 16, "automorphism_order": 5, "min_lee": 6}, "mass with cuts"),
    ({"length": 12, "automorphism": "4^2,2n^2"}, "exhaustive"),
    ({"length": 16, "automorphism": "4^4", "min_lee": 6}, "exhaustive"),
]
FAMILIES = [
    ({"length": 24, "family": "bordered"}, "exhaustive"),
    ({"length": 24, "family": "negacirculant", "best": "lee"}, "exhaustive"),
]
RESIDUE = [({"residue": D16}, "mass formula")]
EVERY = PLAIN + SYMMETRIC + FAMILIES + RESIDUE


def requests(cases):
    return pytest.mark.parametrize("options", [options for options, _ in cases], ids=lambda each: str(each)[:70])


def fails(catalogue, options):
    with pytest.raises(Z4CodesError, match="not complete"):
        list(classify_codes(**options))
    return not catalogue.classify(**options)["complete"]


def change(monkeypatch, owner, name, fault):
    real = getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *given: fault(real(*given), *given))


@pytest.mark.parametrize(("options", "certificate"), EVERY, ids=lambda each: str(each)[:70])
def test_without_a_fault(options, certificate, catalogue):
    record = catalogue.classify(**options)
    assert record["complete"] and record["classes"] and record["certificate"] == certificate
    assert classify_codes(**options).certificate == record and catalogue.verify() == []


@pytest.mark.parametrize("lost", [{5}, {8}, set(range(9))])
@pytest.mark.parametrize("count", [False, True])
def test_lost_dimensions_under_a_minimum_weight(lost, count, catalogue, monkeypatch):
    options = {"min_hamming": 4, "count": True} if count else {"min_lee": 8}
    change(monkeypatch, plain, "residue_codes", lambda codes, length, k, *more: [] if k in lost else codes)
    assert not catalogue.classify(16, **options)["complete"]
    if not count:
        assert catalogue.verification()["not_complete"] == ["length 16, d_L >= 8 (monomial)"]
    monkeypatch.undo()
    assert catalogue.classify(16, **options)["complete"]


def test_a_lost_residue_code_that_would_have_been_dropped(catalogue, monkeypatch):
    def only_those_that_pass(codes, *given):
        return [code for code in codes if listing.dual_distance(code.basis, 16) >= 4]

    change(monkeypatch, plain, "residue_codes", only_those_that_pass)
    record = catalogue.classify(16, min_lee=8)
    assert record["classes"] == 24 and not record["complete"]


@requests(PLAIN)
def test_lost_extensions_of_residue_codes(options, catalogue, monkeypatch, forgetful):
    change(monkeypatch, residues, "extensions", lambda words, *given: words[:1])
    assert fails(catalogue, options)


@requests(SYMMETRIC)
def test_a_lost_fixed_residue_code(options, catalogue, monkeypatch, forgetful):
    def one_fewer(found, *given):
        return dict(islice(found[0].items(), 1, None)), found[1]

    change(monkeypatch, fixed_residues.FixedResidues, "_children", one_fewer)
    assert fails(catalogue, options)


@requests(FAMILIES)
def test_a_lost_first_row(options, catalogue, monkeypatch, forgetful):
    change(monkeypatch, families, "_orbit_leaders", lambda rows, *given: islice(rows, 1, None))
    assert fails(catalogue, options)


@requests(EVERY)
def test_residue_codes_that_are_lost_after_the_survey(options, catalogue, monkeypatch):
    change(monkeypatch, listing, "_units", lambda units, *given: (unit[len(unit) // 2 + 1 :] for unit in units))
    assert fails(catalogue, options)


@requests(EVERY)
def test_a_lost_orbit(options, catalogue, monkeypatch):
    change(monkeypatch, lift_orbits, "enumerate_orbits", lambda found, *given: (found[0][1:], found[1][1:], found[2]))
    assert fails(catalogue, options)


@requests(PLAIN + RESIDUE)
def test_a_wrong_group_order(options, catalogue, monkeypatch):
    def doubled(classes, *given):
        return [classes[0]._replace(aut_order=2 * classes[0].aut_order), *classes[1:]]

    change(monkeypatch, listing, "classes_of_batch", doubled)
    assert fails(catalogue, options)


@requests(SYMMETRIC + FAMILIES)
def test_a_wrong_number_of_conjugates(options, catalogue, monkeypatch):
    change(monkeypatch, automorphism, "automorphisms_of_type", lambda number, *given: number - 1)
    change(monkeypatch, families, "quotient_elements", lambda found, *given: ((g, 2 * weight) for g, weight in found))
    assert fails(catalogue, options)


@requests([PLAIN[1], SYMMETRIC[3], FAMILIES[1]])
def test_a_code_of_low_weight_that_is_kept(options, catalogue, monkeypatch):
    def half(conditions, *given):
        return conditions._replace(words=conditions.words[:1])

    change(monkeypatch, lift_orbits, "_lowest_weight_first", half)
    assert fails(catalogue, options)
