"""The exact last step of the canonical form: one chosen image of a code under a permutation group.

The group comes from nauty, acts on positions, and contains the code's own permutations. Whether
a function here gives up (returns None) depends on the orbit alone, never on the point it starts from.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from ..algebra import binary
from ..algebra.budget import Budget
from ..algebra.groups import Perm, conjugate, generate, inverse, involution, random_elements
from .forms import Forms

_MOST_BINARY_IMAGES = 256
_MOST_COSETS = 1 << 13
_MOST_DIMENSIONS = 160
_TRANSLATION_TRIALS = 40
_BATCH = 256

View = Callable[[Sequence[Perm]], list[int]]


@dataclass(frozen=True)
class Image:
    """The labelling that gives the chosen form, the size of the orbit, and random automorphisms."""

    labels: Perm
    form: int
    index: int
    automorphisms: Iterator[Perm]


class _Orbits:
    def __init__(self, forms: Forms, budget: Budget) -> None:
        self._forms = forms
        self._budget = budget

    def forms(self, labellings: Sequence[Perm]) -> list[int]:
        self._budget.require(self._forms.steps * len(labellings), self._forms.code.length)
        return self._forms(labellings)

    def binary_forms(self, labellings: Sequence[Perm]) -> list[int]:
        return [form & self._forms.binary_part for form in self.forms(labellings)]


def _orbit(view: View, start: Perm, generators: Sequence[Perm], most: int) -> dict[int, Perm] | None:
    """A labelling for each value of `view` on the orbit, or None if there are over `most`."""
    reached: dict[int, Perm] = {}
    queue = [start, *[start.translate(g) for g in generators]]
    done = 0
    while done < len(queue):
        batch = queue[done : done + _BATCH]
        done += len(batch)
        for labels, value in zip(batch, view(batch)):
            if value not in reached:
                if reached:
                    queue += [labels.translate(g) for g in generators]
                reached[value] = labels
        if len(reached) > most:
            return None
    return reached


def _returns(view: View, start: Perm, generators: Sequence[Perm], orbit: dict[int, Perm]) -> Iterator[Perm]:
    """Random permutations of the code's coordinates that keep the value of `view` (Schreier's lemma)."""
    for element in random_elements(generators):
        labels = start.translate(element)
        yield labels.translate(inverse(orbit[view([labels])[0]]))


def least_image(
    forms: Forms, start: Perm, generators: Sequence[Perm], most: int, budget: Budget
) -> Image | None:
    """The least form in the orbit, by listing the orbit."""
    view = _Orbits(forms, budget).forms
    orbit = _orbit(view, start, generators, most)
    if orbit is None:
        return None
    form = min(orbit)
    return Image(orbit[form], form, len(orbit), _returns(forms, start, generators, orbit))


class _Translations:
    """A normal subgroup that acts on an orbit of lifts by translations, which linear algebra divides out."""

    def __init__(self, forms: Forms, frame: list[Perm], generators: Sequence[Perm]) -> None:
        self._forms = forms
        self.shifts: list[int] = []
        self._elements: list[Perm] = []
        points = forms(frame)
        queue = [involution(g) for g in islice(random_elements(generators), _TRANSLATION_TRIALS)]
        for element in queue:
            shift = binary.reduce(forms([frame[0].translate(element)])[0] ^ points[0], self.shifts)
            if not shift:
                continue
            moved = forms([labels.translate(element) for labels in frame])
            if len({a ^ b for a, b in zip(points, moved)}) == 1:
                queue += [conjugate(element, g) for g in generators]
                self._elements.append(self.settle(element, moved[0] ^ points[0]))
                self.shifts.append(shift)

    def settle(self, perm: Perm, form: int) -> Perm:
        """Follow `perm` with the translations that reduce `form`."""
        for shift, element in zip(self.shifts, self._elements):
            if form & shift & -shift:
                form, perm = form ^ shift, perm.translate(element)
        return perm

    def settled(self, labels: Perm) -> Perm:
        return self.settle(labels, self._forms([labels])[0])


def _frame(view: View, start: Perm, generators: Sequence[Perm]) -> list[Perm] | None:
    """Labellings whose forms are an affine basis of the span of the orbit."""
    frame, origin = [start], view([start])[0]
    differences: list[int] = []
    for labels in frame:
        batch = [labels.translate(g) for g in generators] or [labels]
        for image, form in zip(batch, view(batch)):
            if difference := binary.reduce(form ^ origin, differences):
                differences.append(difference)
                frame.append(image)
        if len(differences) > _MOST_DIMENSIONS:
            return None
    return frame


def affine_image(
    forms: Forms, start: Perm, generators: Sequence[Perm], size: int, budget: Budget
) -> Image | None:
    """A chosen form in a large orbit: fix the binary codes, then divide out translations of the lift.

    The translations are found from pseudo-random elements, so the generators must be canonical too.
    """
    views = _Orbits(forms, budget)
    outer = _orbit(views.binary_forms, start, generators, _MOST_BINARY_IMAGES)
    if outer is None:
        return None
    start = outer[min(outer)]
    outer = _orbit(views.binary_forms, start, generators, _MOST_BINARY_IMAGES) or {}
    keeping = (conjugate(g, start) for g in _returns(views.binary_forms, start, generators, outer))
    subgroup = generate(keeping, size // len(outer))[0]
    frame = _frame(views.forms, start, subgroup)
    if frame is None:
        return None
    translations = _Translations(forms, frame, subgroup)

    def cosets(labellings: Sequence[Perm]) -> list[int]:
        return [binary.reduce(form, translations.shifts) for form in views.forms(labellings)]

    inner = _orbit(cosets, start, subgroup, _MOST_COSETS)
    if inner is None:
        return None

    def automorphisms() -> Iterator[Perm]:
        for element in random_elements(subgroup):
            labels = translations.settled(start.translate(element))
            yield labels.translate(inverse(translations.settled(inner[forms([labels])[0]])))

    form = min(inner)
    index = len(outer) * len(inner) << len(translations.shifts)
    return Image(translations.settled(inner[form]), form, index, automorphisms())
