"""The atlas holds what its sources hold, under any key scheme, and `lookup` writes nothing."""

import gzip
import json
import os
import random
import re
import shutil
from collections import Counter
from itertools import islice, product
from pathlib import Path

import families
import plain
import pytest

from z4codes import Catalogue, Code, read_codes, standard_code, write_codes
from z4codes.atlas import archive, lists
from z4codes.atlas.standing import METRICS, distinctions, proven_bounds, standing
from z4codes.catalogue.lookup import lookup

DOCS = plain.ROOT / "docs"
LEFT_OUT = ("length32_extremal_order5", "best_cyclic", "best_bordered56")  # as docs/publishing.md says
KINDS = [(n, kind) for n in range(1, 65) for kind in ("I", "II") if kind == "I" or n % 8 == 0]


def disguised(code):
    return plain.scramble(code, random.Random(1))


def test_the_atlas_is_small_and_holds_each_file_whole():
    assert archive.FILE.stat().st_size < 2_000_000
    titles = archive.member("index")["titles"]
    held = Counter(
        (topic, titles[place].split()[-1])
        for topic, n in product(("codes", "lattices"), range(1, 65))
        for entry in lists.entries_in(f"{topic}/{n}")
        for place in entry.sources
    )
    for file in [*DOCS.glob("*/*.txt.gz"), DOCS / "kissing.txt", DOCS / "records.txt"]:
        topic = "lattices" if file.parent.name == "lattices" else "codes"
        text = (gzip.decompress(file.read_bytes()) if file.suffix == ".gz" else file.read_bytes()).decode()
        size = len(re.findall(r"(?:^[0-3]+\n)+", text, re.MULTILINE))
        expected = 0 if file.name.removesuffix(".txt.gz") in LEFT_OUT else size
        assert held[topic, str(file.relative_to(plain.ROOT))] == expected, f"run scripts/build_atlas.py for {file.name}"


@pytest.mark.parametrize("scheme", ["the same", "another"])
def test_a_class_is_found_in_any_coordinates(scheme, monkeypatch):
    if scheme == "another":
        monkeypatch.setitem(archive.member("index"), "key_scheme", "another")
        monkeypatch.setitem(archive.member("index"), "lattice_scheme", "another")
        monkeypatch.setattr(lists, "key_start", lambda key: "none of ours")
    record = lookup(disguised(standard_code("G24")))
    assert "the named code G24" in record["known"] and sum("docs/optimal" in title for title in record["known"]) == 3
    assert record["lattice_known"][0].endswith("Leech") and record["optimal"] == list(METRICS) and record["extremal"]
    record = lookup(disguised(plain.load("c29.txt")))
    assert "arXiv:2409.00404" in record["known"][0] and "arXiv:2409.00404" in record["lattice_known"][0]
    assert "euclidean" in record["optimal"] and not record["extremal"] and record["not_computed"] == []


def test_the_lattices_without_roots_are_found_by_their_codes():
    """The list holds one code for each lattice, and the paper's code is another one for its lattice."""
    assert any("rootless29" in title for title in lookup(plain.load("c29.txt"))["lattice_known"])
    for code in islice(read_codes(DOCS / "lattices" / "rootless29.txt.gz"), 0, 3000, 1000):
        assert any("rootless29" in title for title in lookup(disguised(code))["lattice_known"])


def test_an_entry_gives_back_an_equivalent_code():
    rng = random.Random(0)
    for code in [*plain.random_codes(30, 10), *(families.random_self_dual(rng, n) for n in range(1, 21))]:
        entry = lists.Entry([], None, None, [], lists.short_rows(code))
        assert entry.code() == Code(code.standard_form()[0])


def test_the_start_of_a_key_proves_nothing(monkeypatch):
    """Here every entry is a candidate."""
    monkeypatch.setattr(lists, "_candidates", lambda entries, *rest: entries)
    code = next(islice(read_codes(DOCS / "optimal" / "length23_lee10.txt.gz"), 8, None))
    assert lookup(code)["known"] == ["the optimal codes in docs/optimal/length23_lee10.txt.gz"]
    other = plain.load("lifted_golay24.txt").direct_sum(Code(["2"]))
    assert lookup(Code(other.generator[:-2]))["known"] == []
    for k1 in range(3):
        code = families.random_self_dual(random.Random(k1), 23)
        assert lookup(code)["known"] == []


def test_the_best_weights_are_held_and_within_the_bounds():
    classified = json.loads((DOCS / "classification.json").read_text())
    for n, kind in KINDS:
        for metric, best in standing(n, kind).items():
            code = Code(best["example"])
            assert (code.length, code.type) == (n, kind) and best["best_known"] <= best["upper_bound"]
            if n <= 24:
                assert code.enumerator().minimum(metric) == best["best_known"] == best["upper_bound"]
    for n in range(1, 25):
        for metric in METRICS:
            weights = [standing(n, kind)[metric]["best_known"] for m, kind in KINDS if m == n]
            assert max(weights) == classified[str(n)][f"best_d_{metric}"]
            assert max(weights) <= max(proven_bounds(n, kind)[metric][0] for m, kind in KINDS if m == n)
    assert [standing(72, "II")["euclidean"][name] for name in ("best_known", "upper_bound")] == [None, 32]


def test_the_words_for_a_good_code():
    def said(length, kind, *weights):
        return distinctions({"length": length, "type": kind, **{f"d_{m}": d for m, d in zip(METRICS, weights)}})

    assert said(24, "II", 8, 12, 16) == "extremal; optimal in d_H, d_L and d_E for its length and Type"
    assert said(24, "I", 4, 8, 12) == "optimal in d_E for its length and Type"
    assert said(24, "I", 1, 2, 4) == said(24, "I", None, None, None) == said(24, None, 8, 12, 16) == ""


def test_a_catalogue_with_older_keys_is_searched_and_left_alone():
    shutil.copy(plain.DATA / "catalogue_v1.db", "z4codes.db")
    plain.sql("z4codes.db", "UPDATE codes SET key = 'm34-former' WHERE length = 34")
    before = Path("z4codes.db").read_bytes()
    with Catalogue() as catalogue:
        codes = [plain.load("c34.txt"), standard_code("O8"), standard_code("K12")]
        assert [lookup(disguised(code), catalogue)["in_catalogue"] for code in codes] == [True, True, False]
    assert Path("z4codes.db").read_bytes() == before


def test_what_is_over_the_budget_is_not_called_a_miss():
    record = lookup(disguised(plain.load("c34.txt")), budget=1e-9)
    assert (record["key"], record["known"], record["lattice_known"]) == (None, None, None) and record["not_computed"]


def test_the_command(z4):
    write_codes([standard_code("O8"), families.random_self_dual(random.Random(0), 20), Code(["1230"])], "codes.txt")
    known, unknown, other = z4("lookup", "codes.txt").stdout.split("\n\n")
    assert "the named code O8" in known and "6, optimal" in known and "extremal" in known
    assert "not in the lists we ship" in unknown and "d_L" not in other and os.listdir() == ["codes.txt"]
    assert "no such catalogue" in z4("lookup", "codes.txt", "--db", "mistyped.db", status=2).stderr
