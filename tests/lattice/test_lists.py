"""The lists of lattices with their codes in docs/lattices/. scripts/check_lattices.py identifies all their entries."""

import gzip
import random
import re
from fractions import Fraction

import plain
import plain_lattices
import pytest

from z4codes import Code, identify_lattice, read_codes

FOLDER = plain.DATA.parent.parent / "docs" / "lattices"
COUNTS = {**plain_lattices.KNOWN_COUNTS, 25: 665, 26: 2566}


def checked_mass(name, count, sample):
    text = gzip.decompress((FOLDER / f"{name}.txt.gz").read_bytes()).decode()
    entries = re.findall(r"# (\S+), \|Aut\| (\d+)\n([0-3\n]+)", text)
    assert len(entries) == len({key for key, _, _ in entries}) == count
    for key, order, rows in random.Random(0).sample(entries, min(sample, count)):
        found = identify_lattice(Code(rows.split()))
        assert (found.key, found.aut_order) == (key, int(order))
        assert name.startswith("dimension") or found.minimum == 3
    return sum(Fraction(1, int(order)) for _, order, _ in entries)


@pytest.mark.parametrize("n", COUNTS)
def test_every_lattice_of_a_dimension_has_a_code(n):
    assert checked_mass(f"dimension{n}", COUNTS[n], 2) == plain_lattices.mass(n)


def test_the_lattices_of_dimension_29_without_roots():
    assert checked_mass("rootless29", 10_092, 10) == Fraction(49612728929, 11136000)


@pytest.mark.filterwarnings("error")
def test_the_lists_read_as_data():
    codes = list(read_codes(FOLDER / "dimension20.txt.gz"))
    assert len(codes) == COUNTS[20] and all(code.is_self_dual for code in codes)
