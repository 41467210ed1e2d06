"""The self-dual codes (I | M) in which M is made of circulants.

Each family is the codes that some maps fix and whose left half is an information set. Such a code is free, so its
residue code is self-dual, and 8 divides the length. We list the binary first rows of M up to shifts and multipliers,
and solve for their lifts, as do Kiermaier and Wassermann (arXiv:1503.02939).
"""

import random
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache, partial
from itertools import chain
from math import gcd

import numpy as np

from ...algebra import binary
from ...algebra.binary import Basis
from ...algebra.code import Code, packed
from ...algebra.groups import Perm, PermutationGroup, as_array, sending
from ...algebra.monomial import MonomialMap
from ...expand.symmetry import Cycle, Symmetry
from ...runtime.errors import InputError
from ...runtime.primitives import Array
from ...runtime.workers import Workers, chunks
from ..residue_orbit import ResidueOrbit, Survey
from ..slices import Slice
from .centraliser import Centraliser
from .elements import cycles_of, quotient_elements
from .fixed_lifts import orbit_with_lifts, totals
from .quadratic import QuadraticMap
from .structure import Structure, labelled_code

MAX_LENGTH = 64  # every binary first row is tried
_ROWS_PER_UNIT_BITS = 26
_ORBITS_PER_UNIT = 8
_MAX_GENERATORS = 12
# The ways to divide the cycles of a shift into a left and a right half, each as an order of those cycles.
_HALVINGS: dict[str, list[tuple[int, ...]]] = {
    "negacirculant": [(0, 1)],
    "bordered": [(0, 1, 2, 3), (2, 1, 0, 3)],
    "four-negacirculant": [(0, 1, 2, 3), (0, 2, 1, 3), (0, 3, 1, 2)],
}


class Family:
    """The maps that fix the codes of one family and length, and what keeps the family as a whole."""

    def __init__(self, name: str, length: int) -> None:
        self.length, half = length, length // 2
        bordered, four = name == "bordered", name == "four-negacirculant"
        size = half // 2 if four else half - bordered
        cycles = [Cycle(1), Cycle(size)] * 2 if bordered else [Cycle(size, negates=True)] * (length // size)
        self.shift = Symmetry.of_cycles(cycles, length)
        self._blocks = [list(binary.support(places)) for places in self.shift.cycles]
        self.symmetries = (self.shift, self._quaternion(size)) if four else (self.shift,)
        self._first = int(bordered)  # the row of (I | M) whose shifts are the others
        self.halvings = _HALVINGS[name]

    def _quaternion(self, q: int) -> Symmetry:
        """The map (u, v) -> (-v̄, ū) on each half, where the bar sends x to 1/x = -x^(q-1)."""
        images = [(block ^ 1) * q + -t % q for block in range(4) for t in range(q)]
        signs = [(-1) ** (block + (t > 0)) for block in range(4) for t in range(q)]
        return Symmetry(MonomialMap(tuple(images), tuple(signs)))

    @cached_property
    def equivalences(self) -> list[Perm]:
        """A group of permutations that, with suitable signs, keep the family and the 1 of the first row."""

        def shifted(*blocks: list[int]) -> Perm:
            return sending(chain(*blocks), chain(*(block[1:] + block[:1] for block in blocks)))

        m, blocks = self.shift.order, self._blocks
        generators = [Centraliser(self.shift).multiplier(a) for a in range(1, m) if gcd(a, m) == 1]
        multipliers = len(generators)
        if len(self.symmetries) == 1:
            generators.append(shifted(blocks[-1]))
        else:  # shift A or B, or exchange them
            generators += [shifted(blocks[1], blocks[2]), sending(blocks[2] + blocks[3], blocks[3] + blocks[2])]
        shifts = m if len(self.symmetries) == 1 else 2 * m * m
        return PermutationGroup(generators, multipliers * shifts).elements

    def _failures(self, word: int) -> int:
        """Bits that are all 0 exactly if the shifts of a word span a doubly-even code."""
        products = (binary.dot(word, image) for image in self.shift.orbit(word, self.shift.order // 2 + 1))
        return sum(bit << i for i, bit in enumerate(products, 1)) | word.bit_count() >> 1 & 1

    def first_rows(self, free_bits: int, rest: int) -> Array:
        """The binary first rows of M that give a self-dual code, and that have `rest` after their `free_bits` bits."""
        half = self.length // 2
        words = [1 << self._first | rest << half + free_bits, *(1 << half + j for j in range(free_bits))]
        rows: Array = QuadraticMap(self._failures, words).zeros(0, 1) >> 1 | rest << free_bits
        return rows

    def residue(self, row: int) -> Basis:
        """The all-ones word supplies the row of the border."""
        word = 1 << self._first | row << self.length // 2
        words = {word, *(g.move(word) for g in self.symmetries[1:])}
        shifts = (image for each in words for image in self.shift.orbit(each, self.shift.order))
        return binary.echelon([*shifts, (1 << self.length) - 1])

    @cached_property
    def _place_values(self) -> Array:
        half = self.length // 2
        values: Array = 1 << as_array(self.equivalences, self.length)[:, half:] - half
        return values

    def images(self, row: int) -> Array:
        """Of a binary first row, under each of the `equivalences`."""
        images: Array = self._place_values[:, list(binary.support(row))].sum(axis=1)
        return images

    def orbit(self, part: Slice, row: int) -> ResidueOrbit:
        stabiliser = [self.equivalences[i] for i in np.flatnonzero(self.images(row) == row)]
        generators = tuple(random.Random(0).sample(stabiliser, min(len(stabiliser), _MAX_GENERATORS)))
        size = len(self.equivalences) // len(stabiliser)
        return orbit_with_lifts(part, self.symmetries, self.residue(row), size, generators, len(stabiliser))

    def holds(self, code: Code) -> bool:
        """For a self-dual code that the shift fixes."""
        pivots = sum(row & -row for row in packed(code).residue)
        return pivots == (1 << self.length // 2) - 1 and all(g.map(code) == code for g in self.symmetries[1:])


family_of = lru_cache(maxsize=16)(Family)


def _first_rows(name: str, length: int, free_bits: int, rest: int) -> Array:
    return family_of(name, length).first_rows(free_bits, rest)


def _orbits(name: str, part: Slice, rows: Sequence[int]) -> list[ResidueOrbit]:
    return [family_of(name, part.length).orbit(part, row) for row in rows]


def _orbit_leaders(family: Family, rows: Array) -> Iterator[int]:
    """Of sorted rows."""
    unseen = np.ones(len(rows), bool)
    at = 0
    while unseen[at := at + int(unseen[at:].argmax())]:
        yield int(rows[at])
        unseen[np.searchsorted(rows, family.images(int(rows[at])), side="right") - 1] = False


remembered_surveys: dict[Slice, Survey] = {}  # without minimum weights, since `--best` asks for several in turn


class InFamily(Structure):
    """A class has as many codes in the family as there are maps that carry it there, divided by |Aut(C)|. Such a map
    conjugates some h in Aut(C) to the shift, and for each h they are a coset of its centraliser Z."""

    def __init__(self, part: Slice, name: str) -> None:
        super().__init__(part)
        self._name, self._k1 = name, part.length // 2
        self._exists = part.length % 8 == 0
        if part.length > MAX_LENGTH and self._exists:
            raise InputError(f"a family is classified up to length {MAX_LENGTH}, not {part.length}")
        if self._exists:
            self._family = family_of(name, part.length)
            self._centraliser = Centraliser(self._family.shift).monomial_order(part.signed)
            self.period = self._family.shift.order * len(self._family.symmetries)

    def closed_form(self, k1: int) -> int | None:
        return None

    def _list(self, workers: Workers) -> Survey:
        part, family = self.part.without_weights(), self._family
        free_bits = min(self._k1, _ROWS_PER_UNIT_BITS)
        found = workers.map(partial(_first_rows, self._name, part.length, free_bits), range(1 << self._k1 - free_bits))
        rows = np.sort(np.concatenate(list(found)))
        leaders = list(_orbit_leaders(family, rows)) if len(rows) else []
        orbits = list(chain(*workers.map(partial(_orbits, self._name, part), chunks(leaders, _ORBITS_PER_UNIT))))
        consistent = sum(orbit.size for orbit in orbits) == len(rows)
        return Survey(orbits, totals=totals(orbits, part.kind) if consistent else None)

    def survey(self, k1_values: Sequence[int], workers: Workers) -> Survey:
        if not self._exists or self._k1 not in k1_values:
            return Survey(totals=Counter())
        if (key := self.part.without_weights()) not in remembered_surveys:
            remembered_surveys[key] = self._list(workers)
        return Survey(list(remembered_surveys[key].orbits), totals=remembered_surveys[key].totals)

    def _conjugating_maps(self, element: Perm) -> Iterator[MonomialMap]:
        """Maps that conjugate an element to the shift, and that are a fair sample of all for being in the family.

        Shifting a cycle changes nothing, except that it changes the determinant of a four-negacirculant M.
        """
        n, family = self.part.length, self._family
        left = list(cycles_of(element, n, range(n)))
        cycles = [left.pop([c for c, _ in left].index(cycle))[1] for cycle in family.shift.cycles.values()]
        for halving in family.halvings:
            *others, last = (cycles[i] for i in halving)
            for _ in range(2 * len(last) if len(family.symmetries) > 1 else 1):
                points = list(chain(*others, last))
                yield MonomialMap(tuple(p % n for p in points), tuple(1 if p < n else -1 for p in points)).inverse()
                last = [element[p] for p in last]

    def copies(self, code: Code, aut_order: int | None = None) -> int:
        if not (self._exists and code.k1 == self._k1 and code.is_self_dual) or (aut_order or 0) % self.period:
            return 0
        n, signed, maps = code.length, self.part.signed, 0
        wanted = sorted(self._family.shift.cycles.values())
        # A free code has no twins.
        for element, weight in quotient_elements(packed(code), signed, frozenset(cycle.length for cycle in wanted)):
            if sorted(cycle for cycle, _ in cycles_of(element, n, range(n))) == wanted:
                verdicts = [self._family.holds(each(code)) for each in self._conjugating_maps(element)]
                maps += weight * self._centraliser * sum(verdicts) // len(verdicts)
        return maps // labelled_code(packed(code), signed).code_class.aut_order

    @property
    def max_copies(self) -> int:
        return len(self._family.equivalences) << 2 * self.part.signed if self._exists else 1

    def estimated_codes(self, k1: int) -> int:
        """Of the n bits of a first row, self-duality fixes about half, or a quarter in the largest family."""
        if not self._exists or k1 != self._k1:
            return 0
        return 1 << self.part.length * (1 + len(self._family.symmetries)) // 4
