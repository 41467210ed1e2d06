"""Mass formulas: how many distinct codes there are, in closed form.

Gaborit, Mass formulas for self-dual codes over Z4 and Fq + uFq rings, IEEE Trans. Inform. Theory 42 (1996).
A list of inequivalent codes is complete exactly when the sizes of their orbits add up to this number.
"""

from collections.abc import Iterable
from math import factorial


def _singular_subspaces(rank: int, defect: int, k: int) -> int:
    """Totally singular k-subspaces of a nondegenerate binary quadratic space of dimension 2·rank + defect."""
    if not 0 <= k <= rank:
        return 0
    count = 1
    for i in range(k):
        count = count * (2 ** (rank - i) - 1) * (2 ** (rank - i + defect - 1) + 1) // (2 ** (i + 1) - 1)
    return count


def largest_k1(length: int) -> int:
    """The dimension of a maximal doubly-even code."""
    return (length - (0, 1, 2, 3, 2, 3, 2, 1)[length % 8]) // 2


def doubly_even_codes(length: int, k: int, with_ones: bool = False) -> int:
    """The number of doubly-even [length, k] codes, or of those that hold the all-ones word."""
    rank = largest_k1(length)
    if length % 4:
        return 0 if with_ones else _singular_subspaces(rank, length - 1 - 2 * rank, k)
    # The all-ones word spans the radical of the even-weight code: count in the quotient.
    rank, defect = rank - 1, length - 2 * rank
    holding = _singular_subspaces(rank, defect, k - 1)
    return holding if with_ones else holding + (_singular_subspaces(rank, defect, k) << k)


def self_dual_codes(length: int, k1_values: Iterable[int], kind: str | None = None) -> int:
    """The number of distinct self-dual codes with these k1, of Type `kind` or of both."""
    total = even = 0
    for k in k1_values:
        total += doubly_even_codes(length, k) << k * (k + 1) // 2
        if length % 8 == 0:
            even += doubly_even_codes(length, k, with_ones=True) << 1 + k * (k - 1) // 2
    return {None: total, "I": total - even, "II": even}[kind]


def group_order(length: int, signed: bool) -> int:
    return factorial(length) << (length if signed else 0)


def fewest_classes(length: int, k1_values: Iterable[int], kind: str | None, signed: bool) -> int:
    """A lower bound: the mass divided by the largest size that an orbit can have."""
    total = 0
    for k in k1_values:
        # At most 2^k columns differ and equal ones can be swapped; signs act through k(k+1)/2 bits.
        share, extra = divmod(length, 1 << k)
        least = factorial(share) ** (1 << min(k, 8)) * (share + 1) ** extra
        if signed:
            least <<= max(1, length - k * (k + 1) // 2)
        total += -(-self_dual_codes(length, [k], kind) * least // group_order(length, signed))
    return total
