"""Compares `classify --automorphism cyclic` with a brute-force list that uses nothing of z4codes.

Usage: check_cyclic.py LENGTH... It takes lengths up to 32, and compares the number of codes for each d_H and d_L.

A self-dual cyclic code has a cyclic residue code (g), whose dual T is its torsion code. It is spanned by 2T and the
shifts of one word g + 2h, and h is unique modulo T. So we try every g and h, and keep the self-orthogonal ones.
"""

import sys
from collections import Counter
from collections.abc import Iterator
from itertools import combinations, count, product

import numpy as np
from flint import nmod_poly
from measure import heading, row
from numpy.typing import NDArray

from z4codes import classify_codes, describe

Matrix = NDArray[np.int64]
LONGEST = 32


def all_combinations(rows: Matrix) -> Matrix:
    sums: Matrix = (np.arange(1 << len(rows))[:, None] >> np.arange(len(rows)) & 1) @ rows
    return sums


def shifts(word: Matrix, number: int) -> Matrix:
    return np.array([np.roll(word, i) for i in range(number)], np.int64).reshape(number, len(word))


def cyclic_codes(n: int) -> Iterator[Matrix]:
    """The rows of order 4 of each code."""
    factors = nmod_poly([1, *[0] * (n - 1), 1], 2).factor()[1]
    for exponents in product(*(range(most + 1) for _, most in factors)):
        divisor = nmod_poly([1], 2)
        for (factor, _), exponent in zip(factors, exponents):
            divisor *= factor**exponent
        if 2 * (k1 := n - divisor.degree()) <= n:
            g = np.array([int(divisor[i]) if k1 else 0 for i in range(n)])
            # The first k1 coordinates are an information set of (g), so they hold one h from each coset of T.
            words = g + 2 * all_combinations(np.eye(k1, n, dtype=np.int64))
            for i in range(n):
                words = words[(words * np.roll(words, i, axis=1)).sum(axis=1) % 4 == 0]
            yield from (shifts(word, k1) for word in words)


def syndromes(columns: list[int], weight: int) -> Iterator[int]:
    for chosen in combinations(columns, weight):
        yield int(np.bitwise_xor.reduce(chosen)) if chosen else 0


def minimum_weights(rows: Matrix) -> tuple[int, int]:
    """d_H and d_L. Over a residue word x lie the words x + 2u with <u, r> = <x, r>/2 modulo 2 for each row r."""
    place_values = 1 << np.arange(len(rows))
    columns = place_values @ (rows % 2)
    hamming = next(weight for weight in count(1) if 0 in syndromes(columns.tolist(), weight))
    lee = 2 * hamming
    residue = all_combinations(rows)[1:] % 2
    for x in residue[residue.sum(axis=1) < lee]:
        free = {0}  # what a change of signs on x adds to the syndrome
        for column in columns[x == 1].tolist():
            free |= {syndrome ^ column for syndrome in free}
        wanted, units = int(place_values @ (rows @ x // 2 % 2)), int(x.sum())
        for twos in range((lee - units) // 2):
            if any(syndrome ^ wanted in free for syndrome in syndromes(columns[x == 0].tolist(), twos)):
                lee = min(lee, units + 2 * twos)
    return hamming, lee


def main(lengths: list[int]) -> None:
    heading("n", "codes", "(d_H, d_L): codes")
    for n in lengths:
        found = Counter(map(minimum_weights, cyclic_codes(n)))
        classes = classify_codes(n, automorphism="cyclic")
        weights = {(record["d_hamming"], record["d_lee"]) for record in map(describe, classes)}
        if weights != set(found) or classes.certificate["distinct_codes"] != found.total():
            raise SystemExit(f"length {n}: brute force finds {dict(found)}, and z4codes finds {weights}")
        for hamming, lee in weights:
            part = classify_codes(n, automorphism="cyclic", min_hamming=hamming, min_lee=lee).certificate
            if part["distinct_codes"] != sum(codes for (h, w), codes in found.items() if h >= hamming and w >= lee):
                raise SystemExit(f"length {n}: the numbers of codes with d_H >= {hamming} and d_L >= {lee} differ")
        row(n, found.total(), "; ".join(f"{pair}: {codes}" for pair, codes in sorted(found.items())))


if __name__ == "__main__":
    if len(sys.argv) < 2 or not all(word.isdigit() and 0 < int(word) <= LONGEST for word in sys.argv[1:]):
        raise SystemExit(__doc__)
    main(list(map(int, sys.argv[1:])))
