"""The codes that a map g fixes.

Let Z be the centraliser of g among all the maps that the equivalence allows. Counting the pairs (code, conjugate of g
that fixes it) in two ways shows that a class C has |Z| · #{h in Aut(C) conjugate to g} / |Aut(C)| codes that g fixes.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, lru_cache, partial
from itertools import chain, product
from math import gcd

from ...algebra import binary
from ...algebra.code import Code, packed
from ...algebra.monomial import MonomialMap
from ...algebra.packed import PackedCode, span
from ...algebra.rows import add
from ...expand.lifts import Lifts
from ...expand.symmetry import Cycle, Symmetry, read_cycles
from ...runtime.workers import Workers, chunks
from ..residue_orbit import ResidueOrbit, Survey
from ..slices import Slice
from . import fixed_mass
from .centraliser import Centraliser
from .elements import automorphisms_of_type
from .fixed_lifts import orbit_with_lifts, totals
from .fixed_mass import Polynomial
from .fixed_residues import FixedCode, FixedResidues
from .structure import Structure, has_the_weights, labelled_code

_MAX_TRIED_LIFTS = 256  # of one moved part
_FEW_MOVED_CODES = 10**7
_ORBITS_PER_UNIT = 8


class _Lists:
    """What does not depend on the minimum weights. It is kept, since `--best` asks for several in turn."""

    def __init__(self, part: Slice, symmetry: Symmetry) -> None:
        self._part, self._symmetry = part, symmetry
        self.residues = FixedResidues(symmetry, part.kind == "II")
        self._moved: list[FixedCode] | None = None
        self._orbits: dict[tuple[FixedCode, ...], list[ResidueOrbit]] = {}

    def moved_parts(self, workers: Workers) -> list[FixedCode]:
        if self._moved is None:
            self._moved = self.residues.moved_parts(self._part.k1[-1], workers)
        return self._moved

    def orbits(self, moved_parts: list[FixedCode], workers: Workers) -> list[ResidueOrbit]:
        if (key := tuple(moved_parts)) not in self._orbits:
            codes = self.residues.completed(moved_parts, self._part.k1[-1], workers)
            codes = [code for code in codes if code.dimension in self._part.k1]
            found = workers.map(partial(_orbits, self._part, self._symmetry), chunks(codes, _ORBITS_PER_UNIT))
            self._orbits[key] = list(chain(*found))
        return self._orbits[key]


remembered_lists = lru_cache(maxsize=32)(_Lists)


def _orbits(part: Slice, g: Symmetry, codes: Sequence[FixedCode]) -> list[ResidueOrbit]:
    # g itself fixes every lift in question.
    return [orbit_with_lifts(part, (g,), c.basis, c.size, c.generators, c.order // g.order) for c in codes]


class WithAutomorphism(Structure):
    def __init__(self, part: Slice, cycles: str) -> None:
        super().__init__(part)
        self._symmetry = g = Symmetry.of_cycles(read_cycles(cycles, part.length), part.length)
        self._type = Counter(g.cycles.values())
        self._lengths = [cycle.length for cycle in g.cycles.values()]
        self._centraliser = Centraliser(g)
        self._is_odd = g.order % 2 == 1 and not g.split  # g or -g has odd order
        self.period = g.order

    @cached_property
    def _constant_codes(self) -> Polynomial:
        return fixed_mass.constant_codes(self._lengths, self.part.kind)

    @cached_property
    def _fixed_codes(self) -> Polynomial:
        return fixed_mass.multiply(fixed_mass.moved_codes(self._lengths), self._constant_codes)

    def closed_form(self, k1: int) -> int | None:
        return self._fixed_codes[k1] if self._is_odd else None

    # The moved part (g - 1)C of a code C with g of odd order is chosen apart from the rest.

    def _moved_code(self, code: Code) -> PackedCode:
        g = self._symmetry
        return span(
            code.length, [add(g.move_lifted(word), (word[0], word[0] ^ word[1])) for word in packed(code).words]
        )

    def _failing_lifts(self, moved: FixedCode) -> int:
        """The number of lifts of a moved residue code if they are few and all have a word of low weight; else 0."""
        lifts = Lifts(Code([], self.part.length), moved.basis)
        origin, directions = lifts.solve(False, [self._symmetry]) or (0, ())
        if (number := 1 << len(directions)) > _MAX_TRIED_LIFTS:
            return 0
        codes = (lifts.code(origin ^ binary.linear_combination(directions, choice)) for choice in range(number))
        return 0 if any(has_the_weights(self.part, self._moved_code(code)) for code in codes) else number

    @property
    def _tests_moved_parts(self) -> bool:
        return self.part.weighted and self._is_odd and self.period > 1 and self._symmetry.map.signs.count(-1) == 0

    @property
    def _lists(self) -> _Lists:
        return remembered_lists(self.part.without_weights(), self._symmetry)

    def _sorted_moved_parts(self, workers: Workers) -> tuple[list[FixedCode], Polynomial]:
        """Those that may occur, and the number of codes that have one of the others."""
        kept, failing = [], Polynomial()
        for moved in self._lists.moved_parts(workers):
            if self._tests_moved_parts and (lifts := self._failing_lifts(moved)):
                failing[moved.dimension] += moved.size * lifts
            else:
                kept.append(moved)
        return kept, fixed_mass.multiply(failing, self._constant_codes) if failing else failing

    def is_ruled_out(self, workers: Workers) -> bool:
        if not self._tests_moved_parts or fixed_mass.moved_codes(self._lengths).total() > _FEW_MOVED_CODES:
            return False
        return not self._sorted_moved_parts(workers)[0]

    def survey(self, k1_values: Sequence[int], workers: Workers) -> Survey:
        part = self.part
        if part.kind == "II" and part.length % 8:
            return Survey(totals=Counter())
        kept, cut = self._sorted_moved_parts(workers)
        orbits = self._lists.orbits(kept, workers)
        return Survey(
            [orbit for orbit in orbits if orbit.k1 in k1_values],
            cut,
            totals(orbits, part.kind) if self._lists.residues.consistent else None,
            [] if kept else [part.structure],
        )

    @cached_property
    def _least_group(self) -> tuple[int, int]:
        """The order of the group that g generates with the signs ±1 that are allowed, and its conjugates of g."""
        n, g = self.part.length, self._symmetry.map
        powers = [g]
        while (power := powers[-1].then(g)) != g:
            powers.append(power)
        signs = (1, -1) if self.part.signed else (1,)
        group = {h.then(MonomialMap(tuple(range(n)), (sign,) * n)) for h, sign in product(powers, signs)}
        return len(group), sum(Counter(Symmetry(h).cycles.values()) == self._type for h in group)

    def copies(self, code: Code, aut_order: int | None = None) -> int:
        if not code.is_self_dual or (aut_order or 0) % self.period:
            return 0
        order, conjugates = self._least_group if aut_order and aut_order <= 4 * self.period else (0, 0)
        if order != aut_order or self._symmetry.map(code) != code:
            order = labelled_code(packed(code), self.part.signed).code_class.aut_order
            conjugates = automorphisms_of_type(packed(code), self.part.signed, self._type)
        return self._centraliser.monomial_order(self.part.signed) * conjugates // order

    @property
    def max_copies(self) -> int:
        powers = sum(gcd(a, self.period) == 1 for a in range(self.period))
        return max(1, self._centraliser.monomial_order(self.part.signed) * powers // (self.period << self.part.signed))

    # For an even order, we count parameters. About 2^(n²/4) self-dual codes and 2^(n²/6) residue codes have length n,
    # and among those that g fixes, its orbits on the ordered pairs of coordinates take the place of n².

    @property
    def _pair_orbits(self) -> int:
        return sum(gcd(a, b) for a, b in product(self._lengths, repeat=2))

    def estimated_codes(self, k1: int) -> int:
        if self._is_odd:
            return self._fixed_codes[k1]
        shortfall = (self.part.largest_k1 - k1) ** 2 // self.period  # each further dimension brings far more lifts
        return 1 << max(0, self._pair_orbits // 4 - len(self._lengths) // 2 - shortfall)

    def estimated_residue_orbits(self) -> int:
        if self._is_odd:
            moved = fixed_mass.moved_codes(self._lengths, lifted=False)
            counts = fixed_mass.multiply(moved, fixed_mass.constant_codes(self._lengths, self.part.kind, lifted=False))
            codes = sum(count for k1, count in counts.items() if k1 <= self.part.k1[-1])
        else:
            share = min(1.0, 3 * self.part.k1[-1] / self.part.length)  # most residue codes have k1 near n/3
            codes = 1 << max(0, int(share * (2 - share) * (self._pair_orbits - 5 * len(self._lengths)) / 6))
        return codes * self.period // self._centraliser.order


class WithPrimeOrder(Structure):
    """The codes with an automorphism of one odd prime order: the union over its cycle types."""

    def __init__(self, part: Slice, prime: int) -> None:
        super().__init__(part)
        types = (str(Symmetry.of_cycles([Cycle(prime)] * c, part.length)) for c in range(1, part.length // prime + 1))
        self._parts = [WithAutomorphism(replace(part, structure=f"automorphism {each}"), each) for each in types]

    @property
    def parts(self) -> Sequence[Structure]:
        return self._parts

    def closed_form(self, k1: int) -> int:
        return sum(each.closed_form(k1) or 0 for each in self._parts)

    def survey(self, k1_values: Sequence[int], workers: Workers) -> Survey:
        whole = Survey()
        for survey in (each.survey(k1_values, workers) for each in self._parts):
            whole.orbits += survey.orbits
            whole.cut.update(survey.cut)
            whole.ruled_out += survey.ruled_out
        return whole

    def copies(self, code: Code, aut_order: int | None = None) -> int:
        return sum(each.copies(code, aut_order) for each in self._parts)

    @property
    def max_copies(self) -> int:
        return max((each.max_copies for each in self._parts), default=1)
