import dataclasses
import json
import random
from collections import Counter
from fractions import Fraction
from itertools import product

import networkx as nx
import numpy as np
import plain
import plain_lattices
import pytest
from plain_lattices import KNOWN_COUNTS

from z4codes import Lattice, identify_lattice, standard_code, unimodular_lattices, write_codes
from z4codes.lattice import genus


def multiplicities(graph):
    return Counter({key: edge["multiplicity"] for key, edge in graph[graph.graph["start"]].items()})


def test_the_orbits_cover_every_isotropic_class(tier):
    lattice = Lattice(standard_code("O8 + A1"))
    classes = np.array(list(product((0, 1), repeat=9)))[1:]
    isotropic = ((classes @ lattice.gram * classes).sum(1) % 4 == 0).sum()
    graph = lattice.neighbours()
    assert graph.graph["complete"] and multiplicities(graph).total() == 2 * isotropic


def test_the_numbers_of_neighbours_are_symmetric_up_to_group_orders():
    """Count the pairs of neighbours in two classes from either end."""
    lattices = [Lattice(gram) for _, gram in unimodular_lattices(16).nodes(data="gram")]
    counts = {lattice.key: multiplicities(lattice.neighbours()) for lattice in lattices}
    for a, b in product(lattices, repeat=2):
        assert Fraction(counts[a.key][b.key], a.aut_order) == Fraction(counts[b.key][a.key], b.aut_order)
    rng = random.Random(0)
    for lattice in lattices * 3:
        assert counts[lattice.key][identify_lattice(plain_lattices.neighbour(lattice.gram, rng)).key]
    for a, b in unimodular_lattices(16).edges:
        assert counts[a][b]


def test_random_neighbours_follow_the_seed():
    lattice = Lattice(plain.load("c27.txt"))
    first, again = (lattice.neighbours(3, seed=1) for _ in range(2))
    assert list(first) == list(again) and len(first[lattice.key]) == 3 and not first.graph["complete"]
    assert not Lattice(standard_code("K16")).neighbours(1).graph["complete"]


@pytest.mark.parametrize("n", [1, 8, 20])
def test_all_lattices_of_a_dimension(n):
    graph = unimodular_lattices(n)
    assert graph.graph["complete"] and len(graph) == KNOWN_COUNTS[n] and nx.is_connected(graph)
    assert sum(Fraction(1, order) for _, order in graph.nodes(data="lattice_aut_order")) == plain_lattices.mass(n)


def test_the_short_orbits_alone_close_a_small_dimension(monkeypatch):
    monkeypatch.setattr(genus, "_DRAWS_PER_VISIT", 0)
    monkeypatch.setattr(genus, "_IDLE_VISITS", 1)
    graph = unimodular_lattices(17, seconds=20)
    assert graph.graph["complete"] and len(graph) == KNOWN_COUNTS[17]


def with_fault(monkeypatch, fault):
    original = genus.canonical_basis

    def faulty(lattice, budget):
        found, basis = original(lattice, budget)
        return fault(found) if found.name == "D12+" else found, basis

    monkeypatch.setattr(genus, "canonical_basis", faulty)


def test_a_wrong_order_or_a_lost_lattice_fails_the_mass_formula(monkeypatch):
    cubic = identify_lattice(standard_code("A1^12"))
    for fault in (lambda found: dataclasses.replace(found, aut_order=2 * found.aut_order)), (lambda found: cubic):
        with monkeypatch.context() as patch:
            with_fault(patch, fault)
            assert not unimodular_lattices(12, seconds=0.2).graph["complete"]
    with_fault(monkeypatch, lambda found: dataclasses.replace(found, aut_order=found.aut_order // 2))
    with pytest.raises(ArithmeticError, match="exceed the mass formula"):
        unimodular_lattices(12)


def test_the_command(z4):
    write_codes([standard_code("O8")], "e8.txt")
    records = z4.records("neighbours", "e8.txt")
    assert {record["name"]: record["multiplicity"] for record in records} == {"E8": 135, "Z^8": 135}
    done = z4("neighbours", "--dimension", 9, "--all", "--format", "graphml", "-o", "nine.graphml")
    graph = nx.read_graphml("nine.graphml")
    assert "complete: 2 lattices" in done.stderr and graph.graph["complete"] and nx.is_connected(graph)
    assert all(identify_lattice(json.loads(gram)).key == key for key, gram in graph.nodes(data="gram"))
    assert "not complete" in z4("neighbours", "--dimension", 12, "--all", "--seconds", 1e-9, status=2).stderr
    assert "either a FILE" in z4("neighbours", "--all", status=2).stderr
