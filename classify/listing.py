"""Lists the classes of a slice. Units of work are small, and hand back what they leave, so none holds many classes."""

from collections import Counter, deque
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from itertools import groupby
from math import inf, sqrt
from operator import itemgetter
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from ..algebra import binary, code_batch
from ..algebra.binary import Basis
from ..algebra.code import Code, packed, unpacked
from ..algebra.code_batch import CodeBatch
from ..algebra.low_weight import LowWeightWords
from ..algebra.packed import over_torsion
from ..runtime.budget import Budget
from ..runtime.jit import as_words
from ..runtime.workers import Workers
from .canonical.batch import classes_of_batch
from .canonical.code_class import CodeClass
from .lift_orbits import Branch, Leaves, descend, root
from .repeats import without_repeats
from .residue_orbit import ResidueOrbit, Survey
from .slices import Slice
from .structures.by_name import structure_of
from .structures.structure import labelled_code


class Member(NamedTuple):
    """A class with a structure, by a code that shows it."""

    structure: str
    key: str
    code: Code
    copies: int


class Listed(NamedTuple):
    """Some distinct classes."""

    classes: list[CodeClass]
    batch: CodeBatch | None  # a code of each, if they fit one
    members: list[Member]  # empty in a slice with no structure


class Task(NamedTuple):
    orbit: ResidueOrbit
    lifts: Branch | Leaves | None  # None stands for all
    share: float  # of the work of the whole run, as expected


_Result = TypeVar("_Result")
Finish = Callable[[Listed], _Result]  # runs on the workers

_UNIT_WORK = 2500  # in classes
_STEP_WORK = 3  # a step down the chain costs about as much as this many classes
_CONDITIONS_PER_CLASS = 20
_RATINGS_PER_CLASS = 10
_SLOW_CLASS_WORK = 4
_CHEAP_ENUMERATOR_K1 = 14  # up to here the key of a class costs more than its enumerator
_SIEVED_AT_ONCE = 15  # dimensions, in a typical last step


@dataclass
class Outcome(Generic[_Result]):
    """What one unit did. Masses are by the key of the residue code."""

    results: list[_Result] = field(default_factory=list)
    done: Counter[str] = field(default_factory=Counter)
    cut: Counter[str] = field(default_factory=Counter)
    left: list[Task] = field(default_factory=list)
    share: float = 0.0


@lru_cache(maxsize=1 << 16)
def dual_distance(residue: Basis, length: int) -> int:
    """The minimum weight of the torsion code, which all lifts share."""
    return LowWeightWords(binary.dual(residue, length), length).minimum(Budget(inf, "minimum weight"))


def residue_orbits(part: Slice, k1_values: Sequence[int], workers: Workers) -> Survey:
    """The residue codes that can have lifts in the slice. Each of the others adds its own mass to what is cut."""
    survey = structure_of(part).survey(k1_values, workers)
    orbits, survey.orbits = survey.orbits, []
    for orbit in orbits:
        if not orbit.mass(part.kind):
            continue
        if part.torsion_distance == 1 or dual_distance(orbit.basis, part.length) >= part.torsion_distance:
            survey.orbits.append(orbit)
        else:
            survey.cut[orbit.k1] += orbit.mass(part.kind)
    return survey


def _is_type_ii(leaves: Leaves, lifts: list[list[int]]) -> list[bool]:
    """For a residue code with the all-ones word, whose even rows therefore pass."""
    rows = leaves.space.rows
    return [all((x.bit_count() // 4 + (u & ~x).bit_count()) % 2 == 0 for x, u in zip(rows, twos)) for twos in lifts]


def codes_of(part: Slice, found: Sequence[Leaves]) -> Iterator[Code]:
    for space, _, points, _, _ in found:
        torsion = binary.dual(space.rows, part.length)
        for twos in as_words(space.lifts_at(points)):
            yield unpacked(over_torsion(part.length, zip(space.rows, twos), torsion, space.rows))


def _classes(part: Slice, found: Sequence[Leaves]) -> Listed:
    """The distinct classes among some lifts that have one structure."""
    n = part.length
    batch: CodeBatch | None = None
    if all(code_batch.fits(n, len(leaves.space.rows)) for leaves in found):
        batch = code_batch.of_lifts(n, [(leaves.space.rows, leaves.space.lifts_at(leaves.points)) for leaves in found])
    classes: Sequence[object]
    if batch and part.signed:
        classes = classes_of_batch(batch)
    else:
        classes = [labelled_code(packed(code), part.signed).code_class for code in codes_of(part, found)]
    places = {each: i for i, each in enumerate(classes) if isinstance(each, CodeClass)}
    members = []
    if part.structure:
        codes, copies = list(codes_of(part, found)), structure_of(part).copies
        members = [Member(part.structure, c.key, codes[i], copies(codes[i], c.aut_order)) for c, i in places.items()]
    return Listed(list(places), batch and batch.only(list(places.values())), members)


def _class_work(part: Slice, k1: int) -> int:
    """The cost of one class: its enumerator doubles with each dimension of a large residue code."""
    is_quick = part.signed and not part.weighted and not part.structure
    return (1 if is_quick else _SLOW_CLASS_WORK) << max(0, k1 - _CHEAP_ENUMERATOR_K1)


def _descent_work(branch: Branch) -> int:
    return _STEP_WORK + len(branch.conditions.words) // _CONDITIONS_PER_CLASS


def _step(part: Slice, task: Task) -> tuple[list[Task], int, int]:
    """What is left of a task that is not yet leaves, the mass that was cut, and the work that this took."""
    orbit, branch, share = task
    children: Sequence[Branch | Leaves]
    if isinstance(branch, Branch):
        children, cut = descend(branch)
        work = _descent_work(branch)
    elif all_lifts := root(orbit, part):
        children, cut, work = [all_lifts], 0, _STEP_WORK
    else:
        children, cut, work = [], orbit.mass(part.walked_kind), _STEP_WORK
    expected = [_expected_work(part, orbit, child) for child in children]
    rate = share / (work + sum(expected))
    return [Task(orbit, child, rate * more) for child, more in zip(children, expected)], cut, work


def _work_on(part: Slice, finish: Finish[_Result], tasks: list[Task]) -> Outcome[_Result]:
    outcome = Outcome[_Result](left=tasks[::-1])
    found: list[tuple[str, Leaves]] = []
    work = 0
    while outcome.left and work < _UNIT_WORK:
        orbit, leaves, share = task = outcome.left.pop()
        if not isinstance(leaves, Leaves):
            children, cut, step_work = _step(part, task)
            outcome.left += children
            outcome.cut[orbit.key] += cut
            outcome.done[orbit.key] += cut
            work += step_work
            continue
        if len(leaves.points) > (most := max(1, _UNIT_WORK // _class_work(part, orbit.k1))):
            outcome.left.append(Task(orbit, leaves.only(slice(most, None)), share * (1 - most / len(leaves.points))))
            leaves = leaves.only(slice(most))
        outcome.done[orbit.key] += leaves.mass
        if part.kind == "I" and orbit.type_ii_lifts:  # these count as cut, until the residue code is finished
            even = np.array(_is_type_ii(leaves, as_words(leaves.space.lifts_at(leaves.points))))
            outcome.cut[orbit.key] += leaves.only(even).mass
            leaves = leaves.only(~even)
        work += len(leaves.points) // _RATINGS_PER_CLASS if leaves.individualised else 0
        leaves = leaves._replace(points=without_repeats(leaves.space, leaves.points, leaves.individualised))
        if len(leaves.points):
            found.append((orbit.structure, leaves))
            work += len(leaves.points) * _class_work(part, orbit.k1)
    outcome.share = sum(task.share for task in tasks) - sum(task.share for task in outcome.left)
    for structure, same in groupby(sorted(found, key=itemgetter(0)), itemgetter(0)):
        outcome.results.append(finish(_classes(replace(part, structure=structure), [leaves for _, leaves in same])))
    return outcome


def _expected_classes(lifts: int, order: int) -> float:
    """Roughly the classes among some lifts: their mass, and a term for the short orbits."""
    return lifts / order + 30 * sqrt(lifts / order)


def _expected_work(part: Slice, orbit: ResidueOrbit, lifts: Branch | Leaves | None) -> float:
    if isinstance(lifts, Leaves):
        return len(lifts.points) * _class_work(part, orbit.k1)
    if lifts and len(lifts.conditions.words):  # most lifts will be cut, so the work is in the steps down
        return _descent_work(lifts) * max(1.0, 2.0 ** (lifts.space.dimension - _SIEVED_AT_ONCE) / lifts.order)
    if lifts:
        return _STEP_WORK + _expected_classes(1 << lifts.space.dimension, lifts.order)
    work = _STEP_WORK + _expected_classes(1 << orbit.dimension, orbit.order)
    return work * (1 << max(0, orbit.k1 - _CHEAP_ENUMERATOR_K1))


def _units(part: Slice, tasks: list[Task]) -> Iterator[list[Task]]:
    unit: list[Task] = []
    work = 0.0
    for task in tasks:
        unit.append(task)
        work += _expected_work(part, task.orbit, task.lifts)
        if work >= _UNIT_WORK or len(unit) * _STEP_WORK >= _UNIT_WORK:
            yield unit
            unit, work = [], 0
    if unit:
        yield unit


@dataclass(frozen=True)
class Report(Generic[_Result]):
    results: list[_Result]
    finished: list[tuple[ResidueOrbit, int]]  # those that are now done, each with the mass cut over it
    mass: int  # that this step has dealt with
    work_share: float  # of the whole run, so far


def list_classes(
    part: Slice, orbits: Collection[ResidueOrbit], workers: Workers, finish: Finish[_Result]
) -> Iterator[Report[_Result]]:
    """What `finish` makes of the classes over these residue codes. A class may come twice."""
    by_key = {orbit.key: orbit for orbit in orbits}
    masses = {key: orbit.mass(part.walked_kind) for key, orbit in by_key.items()}
    weights = {key: _expected_work(part, orbit, None) for key, orbit in by_key.items()}
    done, cut = Counter[str](), Counter[str]()
    total, share = sum(weights.values()), 0.0
    # Keys are hashes, so in their order the work so far is a fair sample of the work to come.
    keys = sorted(by_key, key=lambda key: key.partition("-")[2])
    queue = deque(_units(part, [Task(by_key[key], None, weights[key] / total) for key in keys]))
    for outcome in workers.drain(partial(_work_on, part, finish), queue):
        queue.extendleft(_units(part, outcome.left))
        done.update(outcome.done)
        cut.update(outcome.cut)
        share += outcome.share
        ended = [by_key[key] for key, dealt in outcome.done.items() if dealt and done[key] == masses[key]]
        other_type = {orbit.key: masses[orbit.key] - orbit.mass(part.kind) for orbit in ended}
        finished = [(orbit, cut[orbit.key] - other_type[orbit.key]) for orbit in ended]
        yield Report(outcome.results, finished, outcome.done.total(), min(share, 1))
