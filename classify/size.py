"""How large a classification will be, so that a hopeless one is refused before it starts."""

import random
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from heapq import nlargest
from math import comb, exp, factorial

from ..algebra.low_weight import ball_size
from ..expand.weight_conditions import WeightConditions
from ..runtime.errors import InputError
from ..runtime.workers import Workers
from . import mass
from .lift_orbits import FEW_WORDS_K1, MAX_DIMENSION, Branch, Leaves, descend, max_twos_of, root
from .residue_orbit import ResidueOrbit
from .residues import residue_count
from .slices import Slice
from .structures.by_name import structure_of
from .structures.structure import Structure

MAX_CLASSES = 5_000_000
_FULL_LIMIT_K1 = 16  # each further dimension doubles the cost of a class, and so halves the limit
MAX_RESIDUES = 20_000  # by the mass alone; symmetric codes make the true number some tens of times larger
_MAX_DOUBLINGS = 9  # then the budget stops the enumerator
_PRECISION = 1000  # bits, of a chance
_SAMPLED_RESIDUES = 100
_SAMPLED_LARGE_RESIDUES = 3  # of each dimension above FEW_WORDS_K1
_WAY_OUT = "Take a smaller slice with --k1, --type or a minimum weight, or go ahead with --force"


def fewest_classes(length: int, k1_values: Iterable[int], kind: str | None, signed: bool) -> int:
    """A lower bound: the mass divided by the largest size that an orbit can have."""
    total = 0
    for k in k1_values:
        # At most 2^k columns differ and equal ones can be swapped; signs act through k(k+1)/2 bits.
        share, extra = divmod(length, 1 << k)
        least = factorial(share) ** (1 << min(k, 8)) * (share + 1) ** extra
        if signed:
            least <<= max(1, length - k * (k + 1) // 2)
        total += -(-mass.self_dual_codes(length, [k], kind) * least // mass.group_order(length, signed))
    return total


def _surviving(count: int, expected: float) -> int:
    """Of so many random codes, those with none of some words that each has `expected` of."""
    return count * int(exp(-expected) * 2.0**_PRECISION) >> _PRECISION


def _low_weight_words(part: Slice, k: int) -> float:
    """How many words below the minima a random code has, taking those over one residue word as one."""
    n, max_twos = part.length, max_twos_of(part)
    total: float = (ball_size(n, min(n, part.torsion_distance - 1)) - 1) / 2**k
    for w in range(4, n + 1, 4):
        if max_twos[w] >= 0:
            syndromes = 2 ** max(0, k - w + 1)
            total += comb(n, w) / 2 ** (n - k - 2) * min(1, ball_size(n - w, max_twos[w]) / syndromes)
    return total


def _estimated_classes(structure: Structure) -> dict[int, int]:
    """By k1: the bound from the mass, times the chance that a random code has the minimum weights."""
    part, classes = structure.part, {}
    for k in part.k1:
        if part.structure:
            bound = structure.estimated_codes(k) // structure.max_copies
        else:
            bound = fewest_classes(part.length, [k], part.kind, part.signed)
        classes[k] = bound and _surviving(bound, _low_weight_words(part, k) / structure.period)
    return classes


def _estimated_residues(structure: Structure) -> int:
    """The classes of residue codes to list, if none had any symmetry."""
    part = structure.part
    if part.structure:
        return structure.estimated_residue_orbits()
    if part.torsion_distance > 2:
        counts = (residue_count(part.length, k, part.torsion_distance, part.kind == "II") for k in part.k1)
    else:
        counts = (mass.count_doubly_even_codes(part.length, k, part.kind == "II") for k in part.k1)
    return sum(counts) // factorial(part.length)


def _shown(count: int) -> str:
    return f"{count:,}" if count < 10**15 else f"10^{len(str(count)) - 1}"


def _too_many_classes(part: Slice, by_k1: dict[int, int]) -> InputError | None:
    classes = sum(by_k1.values())
    cost = sum(count << min(max(0, k1 - _FULL_LIMIT_K1), _MAX_DOUBLINGS) for k1, count in by_k1.items())
    if cost <= MAX_CLASSES:
        return None
    size = "an estimated {} classes or more" if part.weighted or part.structure else "at least {} classes"
    limit = f"{MAX_CLASSES * classes // cost:,}" + ("" if cost == classes else " for codes of this size")
    return InputError(f"{part} has {size.format(_shown(classes))}; the limit is {limit}. {_WAY_OUT}")


def _too_many_residues(structure: Structure) -> InputError | None:
    if (residues := _estimated_residues(structure)) <= MAX_RESIDUES:
        return None
    size = f"an estimated {_shown(residues)} residue codes or more"
    return InputError(f"{structure.part} needs {size}; the limit is {MAX_RESIDUES:,}. {_WAY_OUT}")


def _sampled_orbits(orbit: ResidueOrbit, part: Slice) -> int:
    """The orbits on the lifts that have the minimum weights, estimated from one random way down (Knuth's method)."""
    branch: Branch | Leaves | None = root(orbit, part)
    rng, ways = random.Random(0), 1
    while isinstance(branch, Branch):
        children: Sequence[Branch | Leaves] = descend(branch)[0]
        branch, ways = rng.choice(children) if children else None, ways * len(children)
    return ways * len(branch.points) if branch else 0


def _classes_over(orbit: ResidueOrbit, part: Slice, with_weights: bool) -> int:
    """As if no lift had any further symmetry, and its words of low weight came independently."""
    classes = orbit.mass(part.kind) // structure_of(replace(part, structure=orbit.structure)).max_copies
    if not (with_weights and classes):
        return classes
    if orbit.k1 > FEW_WORDS_K1:
        return _sampled_orbits(orbit, part)
    max_twos = [-1, *max_twos_of(part)[1:]]  # the words of 2s alone have been looked at
    unavoidable, risk = WeightConditions(orbit.basis, max_twos, next(iter(orbit.symmetries), None)).score
    return 0 if unavoidable else _surviving(classes, risk)


def refuse_if_huge_over(part: Slice, orbits: Iterable[ResidueOrbit]) -> None:
    """A second look, once the residue codes are known: a rare one, such as the Golay code, may have most of a slice."""
    largest = nlargest(_SAMPLED_RESIDUES, orbits, key=lambda orbit: orbit.mass(part.kind))
    for with_weights in (False, True):  # the first estimate is higher, and costs nothing
        classes, sampled = dict.fromkeys(part.k1, 0), Counter[int]()
        sizes = Counter(orbit.k1 for orbit in largest)
        for orbit in largest:
            if orbit.k1 <= FEW_WORDS_K1 or sampled[orbit.k1] < _SAMPLED_LARGE_RESIDUES:
                classes[orbit.k1] += _classes_over(orbit, part, with_weights)
                sampled[orbit.k1] += 1
        if not (refusal := _too_many_classes(part, {k1: classes[k1] * sizes[k1] // sampled[k1] for k1 in sampled})):
            return
        if with_weights:
            raise refusal


def refuse_if_huge(part: Slice, counting: bool) -> None:
    if mass.self_dual_codes(part.length, part.k1, part.kind) == 0:
        return
    for structure in structure_of(part).parts:
        refusal = None if counting else _too_many_classes(structure.part, _estimated_classes(structure))
        if (refusal := refusal or _too_many_residues(structure)) and not structure.is_ruled_out(Workers(1)):
            raise refusal
    k = part.k1[-1]
    fixed = (part.length - 1 if part.signed else 0) + (k - 1 if part.kind == "II" else 0)
    if not counting and not part.structure and (dimension := k * (k + 1) // 2 - fixed) > MAX_DIMENSION:
        raise InputError(f"{part} has 2^{dimension} lifts over one residue code; the limit is 2^{MAX_DIMENSION}")
