"""The number of classes over each residue code, by Burnside's lemma, without listing any.

An automorphism of the residue code acts affinely on its lifts, so it fixes none of them or 2^nullity.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice

from ..algebra.conjugates import weighted_elements
from ..algebra.groups import as_array
from ..runtime.jit import Kernel, helper
from ..runtime.primitives import Array, lowest, unsigned, zeros
from ..runtime.workers import Workers, chunks
from .lift_space import LIMB_BITS, LiftSpace, affine_map, lift_space
from .residue_orbit import ResidueOrbit

_COSETS_PER_CALL = 500
_PER_UNIT = 16


@helper
def _fixed_dimension(columns: Array) -> int:
    """The dimension of the solutions of (M - 1)p = t, or -1 if there are none. Each limb has t, then M - 1.

    Column by column from the last, a pivot is cleared from all the columns before it, the translation included.
    """
    nullity = 0
    for c in range(columns.shape[1] - 1, -1, -1):
        limb = 0
        while limb < len(columns) and columns[limb, c] == 0:
            limb += 1
        if limb == len(columns):
            nullity += c > 0
            continue
        if c == 0:
            return -1
        bit, leading = lowest(columns[limb, c]), columns[limb]
        for other in range(len(columns) - 1, limb - 1, -1):
            row, value = columns[other], columns[other, c]
            for before in range(c):
                row[unsigned(before)] ^= value & -(leading[unsigned(before)] >> bit & 1)
    return nullity


@Kernel
def _fixed_dimensions(perms: Array, rows: Array, twos: Array, moves: Array, coordinates: Array) -> Array:
    columns, workspace = zeros((len(coordinates), 1 + len(moves))), zeros((len(rows) + 3, len(rows)))
    dimensions = zeros(len(perms))
    for p in range(len(perms)):
        for limb in range(len(coordinates)):
            affine_map(perms[p], rows, twos, moves, coordinates[limb], workspace, columns[limb])
        for d in range(len(moves)):
            columns[d // LIMB_BITS, 1 + d] ^= 1 << d % LIMB_BITS
        dimensions[p] = _fixed_dimension(columns)
    return dimensions


def _fixed_points(space: LiftSpace, perms: Array, weights: list[int]) -> int:
    steps = len(perms) * (space.dimension**2 + 3 * len(space.rows) ** 3)
    dimensions = _fixed_dimensions(space.length, steps, perms, space.rows, space.twos, space.moves, space.coordinates)
    tally = Counter(zip(dimensions.tolist(), weights))
    return sum(count * weight << dimension for (dimension, weight), count in tally.items() if dimension >= 0)


def classes_over(residue: ResidueOrbit, signed: bool) -> tuple[int, int]:
    """The classes over a residue code, and those that are of Type II when it has no zero coordinate."""
    n = max(residue.basis, default=0).bit_length()
    if n == 0:
        return 1, 0
    kinds = (False, True) if n % 8 == 0 else (False,)
    spaces = [found[0] for type_ii in kinds if (found := lift_space(residue.basis, n, signed, type_ii))]
    totals, elements = [0, 0], 0
    cosets = weighted_elements(residue.generators, residue.order, n)
    while some := list(islice(cosets, _COSETS_PER_CALL)):
        perms = as_array([g for coset, _ in some for g in coset], n)
        weights = [weight for coset, weight in some for _ in coset]
        elements += sum(weights)
        for i, space in enumerate(spaces):
            totals[i] += _fixed_points(space, perms, weights)
    if elements != residue.order or totals[0] % elements or totals[1] % elements:
        raise ArithmeticError(
            f"Burnside's sum over the residue code {residue.key} is not a multiple of its group order"
        )
    return totals[0] // elements, totals[1] // elements


def _count_unit(signed: bool, residues: Sequence[ResidueOrbit]) -> dict[str, tuple[int, int]]:
    return {residue.key: classes_over(residue, signed) for residue in residues}


def count_classes(
    residues: Sequence[ResidueOrbit], signed: bool, workers: Workers
) -> Iterator[dict[str, tuple[int, int]]]:
    """`classes_over` by the key of each residue code, a few at a time."""
    units = chunks(residues, _PER_UNIT)
    return workers.map(partial(_count_unit, signed), units, ordered=False)
