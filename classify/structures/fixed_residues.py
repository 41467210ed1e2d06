"""The doubly-even codes that a map g fixes, up to the normaliser of g.

They grow under the centraliser, one primary component after another and one irreducible submodule at a time. Each step
is checked by counting the pairs (code, maximal submodule) from both sides. At the end the multipliers merge the
classes.
"""

from collections.abc import Sequence
from functools import partial
from itertools import chain
from math import gcd
from typing import NamedTuple

from ...algebra import binary
from ...algebra.binary import Basis
from ...algebra.groups import Perm, inverse
from ...expand.components import evaluate, primary_components
from ...expand.symmetry import Symmetry
from ...runtime.workers import Workers, chunks
from .centraliser import Centraliser
from .lines import extension_orbits

_PER_UNIT = 8


class FixedCode(NamedTuple):
    parts: tuple[Basis, ...]  # in each primary component
    size: int  # of its orbit
    generators: tuple[Perm, ...]  # of its stabiliser
    order: int

    @property
    def basis(self) -> Basis:
        return binary.echelon(chain(*self.parts))

    @property
    def dimension(self) -> int:
        return sum(map(len, self.parts))


class FixedResidues:
    """`consistent` turns false if a list fails its count."""

    def __init__(self, symmetry: Symmetry, with_ones: bool) -> None:
        self._symmetry, self.centraliser = symmetry, Centraliser(symmetry)
        self._components = primary_components(symmetry)
        self._all_ones: Basis = ((1 << symmetry.length) - 1,) if with_ones else ()
        m = symmetry.order
        # A map with cycles of several coprime lengths has too many multipliers to try, and too few codes to gain by it.
        self._factors = [a for a in range(2, m) if gcd(a, m) == 1] if m <= 2 * symmetry.length else []
        self.consistent = True

    def _children(self, index: int, parents: Sequence[FixedCode]) -> tuple[dict[Basis, FixedCode], int]:
        """By their forms, with the number of pairs (parent, child) in all their orbits."""
        component, children, pairs = self._components[index], dict[Basis, FixedCode](), 0
        for parent in parents:
            inside = parent.parts[index]
            for word, length in extension_orbits(self._symmetry, component, parent.basis, inside, parent.generators):
                larger = binary.echelon([*inside, *self._symmetry.orbit(word, component.degree)])
                parts = (*parent.parts[:index], larger, *parent.parts[index + 1 :])
                form, _, generators, order = self.centraliser.label(parts)
                children.setdefault(form, FixedCode(parts, self.centraliser.order // order, generators, order))
                pairs += parent.size * length
        return children, pairs

    def _parents(self, index: int, code: FixedCode) -> int:
        """The maximal submodules of one component: the hyperplanes, over its field, of the part modulo its radical."""
        component, part = self._components[index], code.parts[index]
        radical = [evaluate(component.polynomial, self._symmetry, word) for word in part]
        top = len(part) - len(binary.echelon([*radical, *(self._all_ones if index == 0 else ())]))
        return ((1 << top) - 1) // ((1 << component.degree) - 1)

    def _extended(self, codes: list[FixedCode], index: int, max_dimension: int, workers: Workers) -> list[FixedCode]:
        """The codes, and all that they become when one more component is filled in."""
        found, level = list(codes), codes
        while level := [code for code in level if code.dimension + self._components[index].degree <= max_dimension]:
            children, pairs = dict[Basis, FixedCode](), 0
            for some, more_pairs in workers.map(partial(self._children, index), chunks(level, _PER_UNIT)):
                for form, child in some.items():
                    children.setdefault(form, child)
                pairs += more_pairs
            level = list(children.values())
            self.consistent &= pairs == sum(code.size * self._parents(index, code) for code in level)
            found += level
        return found

    def moved_parts(self, max_dimension: int, workers: Workers) -> list[FixedCode]:
        """The codes with nothing in the component of x + 1, up to the centraliser."""
        codes = [FixedCode(((),) * len(self._components), 1, self.centraliser.generators, self.centraliser.order)]
        for index in range(1, len(self._components)):
            codes = self._extended(codes, index, max_dimension, workers)
        return codes

    def completed(self, moved_parts: list[FixedCode], max_dimension: int, workers: Workers) -> list[FixedCode]:
        """All the codes with these moved parts, which the multipliers must permute."""
        starts = [code._replace(parts=(self._all_ones, *code.parts[1:])) for code in moved_parts]
        codes = self._extended([code for code in starts if code.dimension <= max_dimension], 0, max_dimension, workers)
        merged = self._merged(codes) if self._factors else codes
        self.consistent &= sum(code.size for code in merged) == sum(code.size for code in codes)
        return merged

    def _merged(self, codes: list[FixedCode]) -> list[FixedCode]:
        """One code for each orbit of the normaliser. A multiplier that keeps its class enlarges its stabiliser."""
        merged, met = [], set[Basis]()
        for code in codes:
            own = self.centraliser.label(code.parts)
            if own.form in met:
                continue
            forms, further = {own.form}, []
            for multiplier in map(self.centraliser.multiplier, self._factors):
                parts = [binary.echelon(binary.permute(word, multiplier) for word in part) for part in code.parts]
                image = self.centraliser.label(parts)
                forms.add(image.form)
                if image.form == own.form:
                    further.append(multiplier.translate(image.transporter).translate(inverse(own.transporter)))
            met |= forms
            stabiliser = (*code.generators, *further), code.order * (1 + len(further))
            merged.append(FixedCode(code.parts, code.size * len(forms), *stabiliser))
        return merged
