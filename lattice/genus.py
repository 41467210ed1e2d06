"""All unimodular lattices of a dimension: neighbours are drawn until the mass formula is met.

A lattice with a vector of norm 1 is Z ⊕ L, so the list of one dimension starts from that of the one below. A uniform
neighbour meets a lattice in proportion to 1/|Aut|, and would never reach those with many roots. So the vector is chosen
to keep most roots of its lattice (compare Chenevier, Unimodular hunting, arXiv:2410.18788). That leaves the lattices
with few roots and a large group. They come from short orbits on L/2L, so when the draws fail we take those.
"""

import random
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from contextlib import suppress
from fractions import Fraction
from heapq import nsmallest
from math import inf
from operator import attrgetter, itemgetter
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..algebra.record import Record
from ..runtime.budget import DEFAULT_BUDGET, Budget
from ..runtime.errors import BudgetError, InputError
from .chamber import simple_roots
from .dynkin import diagram_components
from .enumeration import short_pairs
from .gram_vectors import GramLattice
from .identity import LatticeClass, canonical_basis, canonical_with_group
from .kneser import MAX_ORBIT_DIMENSION, Products, characteristic_class, is_isotropic, isotropic_orbits, neighbours_by
from .mass import unimodular_mass
from .matrices import exact, modulo_two, norms_of
from .neighbours import MAX_IDLE_SECONDS, Progress, add_class, class_graph, search_time

if TYPE_CHECKING:
    import networkx

MAX_GENUS_DIMENSION = 28  # the mass is 104 there, and 148,592 in dimension 29
_DRAWS_PER_VISIT = 24
_SHORT_ORBITS = 400
_IDLE_VISITS = 200  # without a further lattice, before one parent gives its symmetric neighbours
_PATIENCE = 2  # keys that give nothing, for each known lattice of an invariant, before further ones are thinned out


class _RootInvariant(NamedTuple):
    """What the roots show at little cost. It tells most lattices apart."""

    is_even: bool
    weyl_order: int
    pairs: int
    glue: tuple[int, ...]  # the elementary divisors of the root lattice in the lattice


def _root_invariant(lattice: GramLattice, budget: Budget) -> _RootInvariant | None:
    """None if a vector has norm 1."""
    roots = np.concatenate([lattice.gram[:0], *short_pairs(lattice.gram, 2, budget)])
    if (norms_of(roots, lattice.gram) == 1).any():
        return None
    simple, weyl_order = simple_roots(np.concatenate([roots, -roots]), lattice.gram)
    smith = exact(simple).snf()
    return _RootInvariant(lattice.is_even, weyl_order, len(roots), tuple(int(smith[i, i]) for i in range(len(simple))))


class _Parent:
    """A lattice whose neighbours are drawn."""

    def __init__(self, found: LatticeClass, lattice: GramLattice, budget: Budget) -> None:
        self.found, self._gram, self._drawn = found, lattice.gram, set[int]()
        self.exhausted = False  # whether it has given its symmetric neighbours
        self.met: Counter[Hashable] = Counter()  # the invariants of its neighbours
        simple = simple_roots(lattice.short_vectors(2, budget), self._gram)[0]
        self._roots = modulo_two(simple @ self._gram).tolist()
        self._short = set(np.flatnonzero(norms_of(simple, self._gram) == 1).tolist())
        self.root_rank = len(simple)
        self._components = [part for _, part in diagram_components(simple @ self._gram @ simple.T)]

    def _classes(self, rng: random.Random) -> Iterator[int]:
        """Up to the Weyl group, a class has odd products with at most two simple roots of each component.

        To lose the vectors of norm 1 it must be odd on them all, so on just the short simple root of their component.
        """
        cubic = [root for part in self._components if self._short.intersection(part) for root in part]
        others = [part for part in self._components if not self._short.intersection(part)]
        rest = [root for part in others for root in part]
        order = cubic + rng.sample(rest, len(rest))
        products = Products([self._roots[root] for root in order], len(self._gram))
        bits = {root: 1 << i for i, root in enumerate(order)}
        for _ in range(_DRAWS_PER_VISIT):
            # The share of the components that lose roots. None and all are both frequent.
            share, odd = rng.random() * 1.4 - 0.2, set(self._short)
            for part in others:
                if rng.random() < share:
                    odd.update(rng.choices(part, k=rng.choice((1, 1, 2))))
            yield products.solution(sum(bits[root] for root in odd), rng)

    def neighbours(self, rng: random.Random) -> Iterator[GramLattice]:
        for word in [*([] if self._drawn else [characteristic_class(self._gram)]), *self._classes(rng)]:
            if word not in self._drawn:
                self._drawn.add(word)
                if is_isotropic(word, self._gram):
                    yield from neighbours_by(word, self._gram)

    def symmetric_neighbours(self, budget: Budget) -> Iterator[GramLattice]:
        """Those of the shortest orbits of isotropic classes. The stabiliser of a class acts on its neighbours."""
        self.exhausted = True
        orbits = []
        with suppress(BudgetError):  # the random draws go on without them
            generators = canonical_with_group(GramLattice(self._gram), budget).generators
            orbits = isotropic_orbits(self._gram, generators, budget)
        for word, _ in nsmallest(_SHORT_ORBITS, orbits, itemgetter(1)):
            yield from neighbours_by(word, self._gram)


class Genus:
    """The classes known in one dimension, odd and even. Each key gets `seconds`."""

    def __init__(self, dimension: int, seconds: float) -> None:
        self.dimension, self._seconds = dimension, seconds
        self.classes: dict[str, LatticeClass] = {}
        self._lacking = {False: unimodular_mass(dimension, "odd"), True: unimodular_mass(dimension, "even")}
        self._parents: list[_Parent] = []
        self._known: Counter[Hashable] = Counter()  # for each value of `_root_invariant`, the classes
        self._repeats: Counter[Hashable] = Counter()  # and the keys since the last of them

    @property
    def is_complete(self) -> bool:
        return not any(self._lacking.values())

    def _budget(self) -> Budget:
        return Budget(self._seconds, "key of a neighbour")

    def add(self, lattice: GramLattice) -> LatticeClass:
        found, invariant = canonical_basis(lattice, self._budget())[0], _root_invariant(lattice, self._budget())
        self._repeats[invariant] += 1
        if found.key not in self.classes:
            self.classes[found.key] = found
            self._parents.append(_Parent(found, lattice, self._budget()))
            self._known[invariant] += 1
            self._repeats[invariant] = 0
            self._lacking[lattice.is_even] -= Fraction(1, found.aut_order)
            if self._lacking[lattice.is_even] < 0:
                raise ArithmeticError(f"the lattices of dimension {self.dimension} exceed the mass formula")
        return found

    def add_sums(self, smaller: Iterable[LatticeClass]) -> dict[str, LatticeClass]:
        """Add Z ⊕ L for the lattices L of the dimension below. Gives its class for each key."""
        sums = {}
        for found in smaller:
            gram = np.eye(self.dimension, dtype=np.int64)
            gram[1:, 1:] = found.gram
            sums[found.key] = self.add(GramLattice(gram))
        return sums

    def _is_worth_a_key(self, lattice: GramLattice, parent: _Parent, rng: random.Random) -> bool:
        """The chance falls as an invariant keeps giving known lattices, but never to 0."""
        invariant = _root_invariant(lattice, self._budget())
        if invariant is None:  # it is Z ⊕ L, and known
            return False
        parent.met[invariant] += 1
        # The lacking mass is a sum of 1/|Aut|, so the order of a missing Weyl group tends to divide its denominator.
        suspect = 4 * self._lacking[lattice.is_even].denominator % invariant.weyl_order == 0
        odds = self._repeats[invariant] ** (1 if suspect else 2) * parent.met[invariant]
        return rng.random() * odds <= _PATIENCE * self._known[invariant]

    def _visit(self, parent: _Parent, idle_visits: int, rng: random.Random) -> Iterator[tuple[_Parent, GramLattice]]:
        yield from ((parent, lattice) for lattice in parent.neighbours(rng))
        if self.dimension <= MAX_ORBIT_DIMENSION and idle_visits % _IDLE_VISITS == 0:
            for other in nsmallest(1, (p for p in self._parents if not p.exhausted), attrgetter("root_rank")):
                yield from ((other, lattice) for lattice in other.symmetric_neighbours(self._budget()))

    def search(self, rng: random.Random, idle_seconds: float = inf) -> Iterator[tuple[LatticeClass, LatticeClass]]:
        """Pairs of neighbours, until the list is complete or has not grown for `idle_seconds`."""
        size, time, idle_visits = len(self.classes), search_time(idle_seconds), 0
        while True:
            for visited in self._parents:  # which grows meanwhile
                if self.is_complete or time.remaining() <= 0:
                    return
                for parent, lattice in self._visit(visited, idle_visits := idle_visits + 1, rng):
                    if self._is_worth_a_key(lattice, parent, rng):
                        yield parent.found, self.add(lattice)
                if len(self.classes) > size:
                    size, time, idle_visits = len(self.classes), search_time(idle_seconds), 0


def unimodular_lattices(
    dimension: int,
    *,
    seed: int = 0,
    seconds: float = MAX_IDLE_SECONDS,
    budget: float = DEFAULT_BUDGET,
    progress: Progress | None = None,
) -> "networkx.Graph":
    """Every unimodular lattice of a dimension, odd and even, as a graph like that of `Lattice.neighbours`.

    The edges join the neighbours that the search met, which are not all. `graph.graph["complete"]` says whether the
    odd and the even lattices meet their mass formulas. The search gives up after `seconds` without a further lattice.

    >>> graph = unimodular_lattices(12)
    >>> sorted(name for _, name in graph.nodes(data="name")), graph.graph["complete"]
    (['D12+', 'E8 ⊕ Z^4', 'Z^12'], True)
    """
    if not 1 <= dimension <= MAX_GENUS_DIMENSION:
        raise InputError(f"all lattices are listed in dimensions 1 to {MAX_GENUS_DIMENSION}, not {dimension}")
    rng, genus, edges = random.Random(seed), Genus(1, budget), list[tuple[str, str]]()
    genus.add(GramLattice(np.ones((1, 1), np.int64)))
    for n in range(2, dimension + 1):
        smaller, genus = genus, Genus(n, budget)
        sums = genus.add_sums(smaller.classes.values())
        edges = [(sums[a].key, sums[b].key) for a, b in dict.fromkeys(edges)]
        for parent, found in genus.search(rng, seconds):
            edges.append((parent.key, found.key))
            if progress:
                progress(Record(dimension=n, classes=len(genus.classes)))
    graph = class_graph(complete=genus.is_complete, not_computed=[])
    for found in sorted(genus.classes.values(), key=lambda x: (-x.minimum, x.kissing, -x.aut_order, x.key)):
        add_class(graph, found)
    graph.add_edges_from(edges)
    return graph
