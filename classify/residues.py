"""Doubly-even binary codes up to permutation, one dimension at a time.

Take a code with no zero coordinate, and its words that vanish on a largest class of twins. They are a shorter such
code of one dimension less, its parent; the code is the parent, padded with zeros, and a word that is 1 on the padding.
For a code that must hold the all-ones word, the parent is instead a hyperplane with the most pairs of twins.

A code with few twins has a parent with at most twice as many, so a bound on twins prunes the whole growth. Each level
is done when its classes add up to the number that `mass` gives in closed form.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain
from math import comb, factorial, prod
from typing import NamedTuple

from ..algebra import binary
from ..algebra.binary import Basis
from ..algebra.groups import IDENTITY, Perm, sending
from ..algebra.packed import span
from ..runtime.workers import Workers, chunks
from .canonical.canonical_form import LabelledCode
from .mass import full_support_codes
from .residue_extensions import extensions, fingerprints, splitting_most_twins

_PER_UNIT = 24
_LONGEST_PRUNED = 62


@dataclass(frozen=True)
class Residue:
    """A class of doubly-even codes, on the first `support` coordinates.

    Swapping twins changes no lift, so `generators` and `order` are of the group that keeps twins in their order.
    """

    support: int
    basis: Basis
    key: str
    aut_order: int
    generators: tuple[Perm, ...]
    order: int
    max_twins: int

    def copies(self, length: int) -> int:
        """How many distinct codes of this length are in the class."""
        return factorial(length) // (self.aut_order * factorial(length - self.support))

    def has_ones(self, length: int) -> bool:
        return not binary.reduce((1 << length) - 1, self.basis)


class _Level(NamedTuple):
    """The doubly-even codes with no zero coordinate, at most `max_twins` equal ones, and perhaps the all-ones word."""

    length: int
    k: int
    max_twins: int
    with_ones: bool

    @property
    def size(self) -> int:
        """The number of distinct codes."""
        return full_support_codes(self.length, self.k, self.with_ones, self.max_twins)

    def parents(self) -> list["_Level"]:
        if self.with_ones and self.k > 1:
            return [_Level(self.length, self.k - 1, min(self.length, 2 * self.max_twins), True)]
        lengths = range(self.length - self.max_twins, self.length)
        return [_Level(n, self.k - 1, min(n, 2 * self.max_twins), False) for n in reversed(lengths)]

    def holds(self, code: Residue) -> bool:
        return code.max_twins <= self.max_twins and (not self.with_ones or code.has_ones(self.length))


_Candidate = tuple[int, Basis]  # a fingerprint, and rows

_finished: dict[_Level, list[Residue]] = {_Level(0, 0, 0, False): [Residue(0, (), "zero", 1, (), 1, 0)]}
_labelled: dict[tuple[int, int], dict[int, dict[str, Residue]]] = {}  # by length and k, then by fingerprint and key


def residue_class(length: int, rows: Basis) -> Residue:
    """The class of a binary code, with this code as its representative."""
    basis = binary.echelon(rows)
    labelled = LabelledCode(span(length, [(0, row) for row in basis]).dual(), signed=False)
    twins = binary.twin_classes(basis, length)
    members = {j: each for each in twins for j in each}
    sources = [j for each in twins for j in each]
    moves = {sending(sources, [j for each in twins for j in members[g[each[0]]]]) for g in labelled.permutations}
    _, _, aut_order = found = labelled.code_class
    order = aut_order // prod(factorial(len(each)) for each in twins)
    return Residue(length, basis, found.key, aut_order, tuple(sorted(moves - {IDENTITY})), order, max(map(len, twins)))


def _label(length: int, candidates: Sequence[_Candidate]) -> list[tuple[int, Residue]]:
    return [(fingerprint, residue_class(length, rows)) for fingerprint, rows in candidates]


def _children(level: _Level, every: bool, parents: Sequence[Residue]) -> list[_Candidate]:
    """The children of each parent: `every` one, or one for each fingerprint."""
    candidates: list[_Candidate] = []
    for parent in parents:
        padding = level.length - parent.support
        ones = (1 << level.length) - (1 << parent.support)
        max_twins = padding or level.max_twins
        if parent.max_twins <= 2 * max_twins:
            words = [word | ones for word in extensions(parent.basis, parent.support, padding, max_twins)]
            if words and not padding:
                words = splitting_most_twins(parent.basis, level.length, words)
            prints = fingerprints(parent.basis, words, level.length) if words else []
            chosen = zip(prints, words) if every else dict(zip(prints, words)).items()
            candidates += [(fingerprint, (*parent.basis, word)) for fingerprint, word in chosen]
    return candidates


def _grow(level: _Level, workers: Workers) -> list[Residue]:
    n, known = level.length, _labelled.setdefault(level[:2], {})
    parents = [code for lower in level.parents() for code in _codes(lower, workers)]

    def found() -> list[Residue]:
        return [code for codes in known.values() for code in codes.values() if level.holds(code)]

    missing = level.size - sum(code.copies(n) for code in found())  # the distinct codes in the classes still to find

    def candidates(every: bool) -> list[_Candidate]:
        return list(chain.from_iterable(workers.map(partial(_children, level, every), chunks(parents, _PER_UNIT))))

    def label(chosen: list[_Candidate]) -> None:
        nonlocal missing
        for results in workers.map(partial(_label, n), chunks(chosen, _PER_UNIT) if missing else ()):
            for fingerprint, code in results:
                if known.setdefault(fingerprint, {}).setdefault(code.key, code) is code:
                    missing -= code.copies(n)
            if not missing:
                return

    def symmetric_first(chosen: list[_Candidate]) -> list[_Candidate]:
        return sorted(chosen, key=lambda child: -max(code.order for code in known[child[0]].values()))

    children = candidates(every=False)
    label([child for child in dict(children).items() if not any(map(level.holds, known.get(child[0], {}).values()))])
    # A fingerprint only saves time. Classes that share one show in the mass, and are nearly always very symmetric.
    if missing:
        label(symmetric_first(children))
    if missing:
        label(symmetric_first(candidates(every=True)))
    return sorted(found(), key=lambda code: code.key)


def _codes(level: _Level, workers: Workers) -> list[Residue]:
    if level not in _finished:
        exists = level.k and level.length <= level.max_twins << level.k and level.size
        _finished[level] = _grow(level, workers) if exists else []
    return _finished[level]


def _levels(length: int, k: int, distance: int, with_ones: bool) -> list[_Level]:
    """A zero coordinate is a word of weight 1 in the dual, and two twins are one of weight 2."""
    supports = [length] if distance > 1 or with_ones else range(length + 1)
    no_twins = distance > 2 and length <= _LONGEST_PRUNED
    return [_Level(n, k, 1 if no_twins else n, with_ones) for n in supports]


def residue_codes(length: int, k: int, workers: Workers, distance: int = 1, with_ones: bool = False) -> list[Residue]:
    """One doubly-even [length, k] code from each class, or from each that holds the all-ones word.

    Those whose dual has a word of weight 1 or 2 below `distance` are left out. The caller checks the list: its classes
    must add up to `residue_count`.
    """
    return [code for level in _levels(length, k, distance, with_ones) for code in _codes(level, workers)]


def residue_count(length: int, k: int, distance: int = 1, with_ones: bool = False) -> int:
    """In closed form, the number of distinct codes in the classes of `residue_codes`."""
    return sum(comb(length, level.length) * level.size for level in _levels(length, k, distance, with_ones))
