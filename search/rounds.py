"""One round of a search: climb towards residue codes with few conditions, and walk their lifts.

A round does a fixed amount of work from its own seed, so its result is the same wherever it runs. Its `effort` is an
estimate of that work in seconds, which no clock enters. A seed must keep its codes: any change to what a `PlainRound`
draws from its random sequence breaks that.
"""

import math
import random
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from ..algebra import binary
from ..algebra.binary import Basis
from ..algebra.code import Code, packed
from ..expand.lifts import Lifts, Subspace
from ..expand.symmetry import Symmetry
from ..expand.weight_conditions import WeightConditions
from ..runtime.budget import WORD_BITS, step_seconds
from .invariant_codes import InvariantCodes
from .tabu_walk import walk
from .target import Target

_PROMISING = 5.0  # the risk below which a short walk is likely to end in a hit
_SHORT_WALK = 1 << 21
_LONG_WALK = 1 << 27
_WIDE_WALK = 1 << 20  # the long walk, above length 64
_HITS = 24
_PLAIN_CONDITIONS = 1 << 15  # further ones are left to the exact check of each hit
_CHEAP_HIT_K1 = 13  # from here on, each dimension doubles the cost of a hit
_WIDE_DOUBLINGS = 4
_PLAIN_CLIMB = 400
_PLAIN_TEMPERATURE = 0.2

_SYMMETRIC_EFFORT = 0.06
_SYMMETRIC_HITS = 8
_SYMMETRIC_CONDITIONS = 1 << 18  # with fewer moves, a step can look at more conditions
_SYMMETRIC_TEMPERATURE = 1.0
_MOST_REPEATS = 12  # steps in a row that give no new residue code, after which a symmetry has little more to give

# Seconds of Python, for each dimension of the residue code or of its lifts.
_PLAIN_STEP, _SYMMETRIC_STEP, _LIFT_STEP = 1e-5, 3e-5, 1e-5
_HIT_STEP = 5e-4
_STEPS_TO_CONFIRM = 80  # for each residue word


class Miss(NamedTuple):
    """How near a round came. Less is nearer."""

    unavoidable: int  # conditions that all lifts of the residue code break
    broken: float  # conditions that the best lift breaks; infinite if none was walked
    risk: float


class Choice(NamedTuple):
    """What a symmetric round prescribes."""

    symmetry: Symmetry
    k1: int
    type_ii: bool


class Round:
    """What both kinds of round share. The attributes are final once the `candidates` have been listed."""

    def __init__(self, target: Target, seed: str) -> None:
        self.target, self.rng = target, random.Random(seed)
        self.rated = 0
        self.effort = 0.0
        self.miss: Miss | None = None
        self.nearest: Code | None = None
        self.symmetry: Symmetry | None = None  # that fixes every candidate

    def candidates(self) -> Iterator[Code]:
        """Codes that break none of the listed conditions."""
        raise NotImplementedError

    def spend(self, steps: int) -> None:
        self.effort += steps * step_seconds(self.target.length)

    def came_to(self, miss: Miss) -> bool:
        """Note a miss, and say whether it is the nearest so far."""
        self.miss = min(miss, self.miss or miss)
        return self.miss == miss

    def doublings(self, k1: int) -> int:
        """How many times the cost of a hit has doubled over that of a small code."""
        doublings = max(0, k1 - _CHEAP_HIT_K1)
        return doublings if self.target.length <= WORD_BITS else doublings + _WIDE_DOUBLINGS

    def walk_to_hit(self, lifts: Lifts, space: Subspace, conditions: WeightConditions, work: int) -> Code | None:
        walked = walk(lifts, space, conditions, self.rng, work)
        self.rated += walked.rated
        self.effort += _LIFT_STEP * lifts.dimension
        self.spend(walked.steps)
        if self.came_to(Miss(int(walked.stuck), walked.broken, conditions.score[1])) or not walked.broken:
            self.nearest = lifts.code(walked.lift)
        if walked.broken:
            return None
        self.effort += _HIT_STEP
        self.spend(_STEPS_TO_CONFIRM << len(lifts.rows))
        return self.nearest

    def tolerated(self, score: tuple[int, float], temperature: float) -> tuple[int, float]:
        """The worst score that the climb moves to: as in annealing, the risk may rise a little."""
        certain, risk = score
        return certain, max(risk - temperature * math.log(1 - self.rng.random()), _PROMISING / 2)


class PlainRound(Round):
    """Assumes no symmetry, and chooses its own k1 and Type."""

    def __init__(self, target: Target, seed: str) -> None:
        super().__init__(target, seed)
        either = target.kind is None and target.allows_type_ii
        self._type_ii = target.kind == "II" or (either and self.rng.random() < 0.5)
        self._inner = target.inner(self._type_ii)
        outer = binary.dual(binary.echelon([*self._inner, *packed(target.start).torsion]), target.length)
        self._orthogonal = list(binary.complement(outer, self._inner))
        self._max_twos = target.max_twos(self._type_ii)
        self._k1 = max(self.rng.choice(target.k1_values), len(self._inner))

    def _extend(self, rows: list[int]) -> list[int]:
        """Add a random word that keeps the code doubly even and orthogonal to the start's torsion code."""
        basis, space = binary.echelon(rows), self._orthogonal
        for row in rows[len(self._inner) :]:
            orthogonal, clashing = [], []
            for word in space:
                if (word & row).bit_count() & 1:
                    clashing.append(word)
                else:
                    orthogonal.append(word)
            space = orthogonal + [a ^ b for a, b in pairwise(clashing)]
        while True:
            word = binary.linear_combination(space, self.rng.getrandbits(len(space)))
            if word.bit_count() % 4 == 0 and binary.reduce(word, basis):
                return [*rows, word]

    def _neighbour(self, rows: list[int]) -> list[int]:
        """Keep a random hyperplane that holds the inner code, and extend it again."""
        fixed, free = rows[: len(self._inner)], rows[len(self._inner) :]
        dropped = free.pop(self.rng.randrange(len(free)))
        return self._extend(fixed + [row ^ dropped if self.rng.getrandbits(1) else row for row in free])

    def _survey(self, rows: list[int]) -> WeightConditions:
        conditions = WeightConditions(binary.echelon(rows), self._max_twos, limit=_PLAIN_CONDITIONS)
        certain, risk = conditions.score
        self.came_to(Miss(certain, math.inf, risk))
        self.effort += _PLAIN_STEP * self._k1
        self.spend(conditions.steps)
        return conditions

    def _walk(self, conditions: WeightConditions, work: int) -> Code | None:
        lifts = Lifts(self.target.start, conditions.residue)
        space = lifts.solve(self._type_ii)
        return space and self.walk_to_hit(lifts, space.reduced(), conditions, work)

    def candidates(self) -> Iterator[Code]:
        rows = list(self._inner)
        while len(rows) < self._k1:
            rows = self._extend(rows)
        doublings = self.doublings(self._k1)
        wanted = max(1, _HITS >> doublings)
        conditions = self._survey(rows)
        for _ in range(max(4, _PLAIN_CLIMB >> doublings // 2)):
            if len(rows) > len(self._inner):
                proposal = self._neighbour(rows)
                proposed = self._survey(proposal)
                self.rated += 1
                if proposed.score > self.tolerated(conditions.score, _PLAIN_TEMPERATURE):
                    continue
                rows, conditions = proposal, proposed
            if conditions.score < (0, _PROMISING) and (code := self._walk(conditions, _SHORT_WALK)):
                yield code
                if not (wanted := wanted - 1):
                    return
        if conditions.score[0]:
            self.nearest = self.nearest or Lifts(self.target.start, conditions.residue).code(0)
        elif code := self._walk(conditions, _LONG_WALK if self.target.length <= WORD_BITS else _WIDE_WALK):
            yield code


@lru_cache(maxsize=1024)
def invariant_codes(target: Target, symmetry: Symmetry, type_ii: bool) -> InvariantCodes:
    """The residue codes that a symmetric round moves among."""
    return InvariantCodes(symmetry, target.inner(type_ii), packed(target.start).torsion)


class SymmetricRound(Round):
    """Stays among the codes that one map fixes. Their spaces of lifts are small, so it walks many of them briefly."""

    def __init__(self, target: Target, seed: str, choice: Choice) -> None:
        super().__init__(target, seed)
        self._choice, self.symmetry = choice, choice.symmetry
        self._codes = invariant_codes(target, choice.symmetry, choice.type_ii)
        self._max_twos = target.max_twos(choice.type_ii)
        self._current: WeightConditions | None = None

    def _proposals(self) -> Iterator[WeightConditions]:
        """A random residue code, then unmet neighbours of the current one, while effort is left."""
        met, repeats = set[Basis](), 0
        while self.effort < _SYMMETRIC_EFFORT and repeats < _MOST_REPEATS:
            self.effort += _SYMMETRIC_STEP * max(self._choice.k1, _CHEAP_HIT_K1)
            if self._current is None:
                residue = self._codes.grow(self._choice.k1, self.rng)
            else:
                residue = self._codes.neighbour(self._current.residue, self.rng)
            if residue is None or residue in met:
                repeats += 1
                continue
            met.add(residue)
            repeats = 0
            self.rated += 1
            proposed = WeightConditions(residue, self._max_twos, self._choice.symmetry, _SYMMETRIC_CONDITIONS)
            yield proposed
            self.spend(proposed.steps)

    def _accepts(self, proposed: WeightConditions) -> bool:
        """The climb first gets rid of torsion words of low weight, which are cheap to count, and then lowers the
        score."""
        if self._current is None:
            return True
        if proposed.low_weight_torsion or self._current.low_weight_torsion:
            return proposed.low_weight_torsion <= self._current.low_weight_torsion
        return proposed.score <= self.tolerated(self._current.score, _SYMMETRIC_TEMPERATURE)

    def _climb(self) -> Iterator[tuple[Lifts, Subspace, WeightConditions]]:
        """The residue codes on the way whose fixed lifts may hold a hit. One with no fixed lift is stepped over."""
        for proposed in filter(self._accepts, self._proposals()):
            certain, risk = (proposed.low_weight_torsion, math.inf) if proposed.low_weight_torsion else proposed.score
            self.came_to(Miss(max(1, certain), math.inf, risk))
            if certain:
                self._current = proposed
                continue
            lifts = Lifts(self.target.start, proposed.residue)
            self.effort += _LIFT_STEP * lifts.dimension
            if space := lifts.solve(self._choice.type_ii, [self._choice.symmetry]):
                self._current = proposed
                yield lifts, space, proposed

    def candidates(self) -> Iterator[Code]:
        wanted = max(1, _SYMMETRIC_HITS >> self.doublings(self._choice.k1) // 2)
        work = self.rng.choice((_SHORT_WALK, _SHORT_WALK << 2, _SHORT_WALK << 4))
        if self.target.length > WORD_BITS:
            work = _WIDE_WALK
        for lifts, space, conditions in self._climb():
            if code := self.walk_to_hit(lifts, space, conditions, work):
                yield code
                if not (wanted := wanted - 1):
                    return
