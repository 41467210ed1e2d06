"""Canonical labellings and automorphism groups of coloured graphs, from pynauty."""

import os
import pickle
import select
import signal
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import pynauty

from ..algebra.budget import Budget
from ..algebra.groups import generate, permutation, random_elements

_SMALL_GRAPH = 250


class Graph(pynauty.Graph):  # type: ignore[misc]
    """A pynauty graph without its checks of every edge, which take longer than nauty does."""

    directed = False
    # Plain attributes take the place of the parent's properties.
    adjacency_dict: dict[int, list[int]] = {}  # noqa: RUF012
    vertex_coloring: Sequence[Sequence[int]] = ()

    def __init__(self, adjacency: dict[int, list[int]], cells: Sequence[Sequence[int]]) -> None:
        self.number_of_vertices = sum(map(len, cells))
        self.adjacency_dict = adjacency
        self.vertex_coloring = list(cells)

    def relabelled(self, order: Sequence[int]) -> "Graph":
        """The graph with vertex order[i] renamed i."""
        name = dict(zip(order, range(len(order))))
        adjacency = {name[v]: [name[w] for w in others] for v, others in self.adjacency_dict.items()}
        return Graph(adjacency, [sorted(name[v] for v in cell) for cell in self.vertex_coloring])


@dataclass(frozen=True)
class Symmetry:
    """The canonical order of all vertices, and the automorphisms on the first few, which determine them."""

    order: list[int]
    generators: list[list[int]]
    rough_size: Fraction

    def size(self) -> int:
        """The exact order of the group. nauty's figure is a product of integers, rounded from 10^10 on."""
        if self.rough_size < 10**10:
            return int(self.rough_size)
        elements = random_elements([permutation(images) for images in self.generators])
        return generate(elements, int(self.rough_size * Fraction(9999, 10000)))[1]


def symmetry(graph: Graph, points: int, budget: Budget) -> Symmetry:
    def run() -> Symmetry:
        generators, mantissa, exponent, _, _ = pynauty.autgrp(graph)
        size = Fraction(mantissa) * 10**exponent
        return Symmetry(pynauty.canon_label(graph), [images[:points] for images in generators], size)

    budget.require()
    found: Symmetry = run() if graph.number_of_vertices <= _SMALL_GRAPH else _in_child(run, budget)
    return found


def _in_child(work: Callable[[], Any], budget: Budget) -> Any:
    """nauty holds the interpreter and defers signals, so a run that may be long gets a process to itself."""
    source, sink = os.pipe()
    with warnings.catch_warnings(action="ignore"):  # the child takes no lock that another thread could hold
        child = os.fork()
    if child == 0:
        try:
            for number in (signal.SIGINT, signal.SIGALRM):
                signal.signal(number, signal.SIG_DFL)
            signal.alarm(int(budget.remaining()) + 2)  # in case the parent is killed
            with open(sink, "wb") as stream:
                pickle.dump(work(), stream)
        finally:
            os._exit(0)
    os.close(sink)
    try:
        with open(source, "rb") as stream:
            ready = select.select([stream], [], [], max(0.0, budget.remaining()))[0]
            if not ready or not (answer := stream.read()):
                raise budget.exceeded()
            return pickle.loads(answer)
    finally:
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
