"""Plain, slow twins of the product: everything from lists of codewords, with no bit tricks."""

import json
import random
from collections import Counter
from itertools import permutations, product
from pathlib import Path

from z4codes.algebra.code import Code

DATA = Path(__file__).parent / "data"
REFERENCE = json.loads((DATA / "reference.json").read_text(encoding="utf-8"))


def load(name):
    return Code((DATA / "codes" / name).read_text().split())


def span(rows):
    found = {(0,) * len(rows[0])}
    for row in rows:
        found = {tuple((a + c * int(b)) % 4 for a, b in zip(word, row)) for word in found for c in range(4)}
    return frozenset(found)


def words(code):
    return span(code.generator)


def inner(a, b):
    return sum(int(x) * int(y) for x, y in zip(a, b)) % 4


def enumerator(code):
    counts = Counter((w.count(0), w.count(1) + w.count(3), w.count(2)) for w in words(code))
    return tuple(sorted(((*shape, count) for shape, count in counts.items()), reverse=True))


def move(word, permutation, signs):
    image = [0] * len(word)
    for j, entry in enumerate(word):
        image[permutation[j]] = int(entry) * signs[j] % 4
    return tuple(image)


def apply(code, permutation, signs):
    return Code([move(row, permutation, signs) for row in code.generator])


def all_maps(length, equivalence):
    signs = (1, -1) if equivalence == "monomial" else (1,)
    return product(permutations(range(length)), product(signs, repeat=length))


def scramble(code, rng, equivalence="monomial"):
    permutation = rng.sample(range(code.length), code.length)
    signs = [rng.choice((1, -1)) if equivalence == "monomial" else 1 for _ in permutation]
    return apply(code, permutation, signs)


def random_code(rng, length, k1, k2=0, density=1.0):
    def row(entries):
        return [rng.choice(entries) if rng.random() < density else 0 for _ in range(length)]

    return Code([row((0, 1, 2, 3)) for _ in range(k1)] + [row((0, 2)) for _ in range(k2)], length)


def random_codes(count, longest, seed=0):
    """Codes of every shape: dense and sparse, of low and high rate."""
    rng = random.Random(seed)
    for _ in range(count):
        n = rng.randint(1, longest)
        k1 = rng.randint(0, n)
        yield random_code(rng, n, k1, rng.randint(0, n - k1), rng.choice((0.3, 0.6, 1.0)))


def all_linear_codes(length):
    found = [Code([], length)]
    seen = set(found)
    for code in found:
        for word in product(range(4), repeat=length):
            if all(entry % 2 == 0 for entry in word) or [2 * entry % 4 for entry in word] in code:
                larger = Code([*code.generator, word])
                if larger not in seen:
                    seen.add(larger)
                    found.append(larger)
    return found
