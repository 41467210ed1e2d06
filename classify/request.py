"""From the options of a classification to its slices."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

from ..algebra.enumerator import METRICS
from ..algebra.extremal import extremal_weight
from ..algebra.monomial import allows_signs
from ..algebra.record import Record
from ..algebra.rows import Row, check_length, to_digits
from ..runtime.errors import InputError
from .residue_orbit import ResidueOrbit
from .size import refuse_if_huge, refuse_if_huge_over
from .slices import Slice
from .structures.by_name import structure_name


@dataclass(frozen=True)
class Request:
    part: Slice
    best: str | None = None  # a metric
    count: bool = False
    force: bool = False

    @classmethod
    def of(
        cls,
        length: int | None = None,
        equivalence: str = "monomial",
        *,
        k1: int | range | None = None,
        type: str | None = None,
        min_hamming: int | None = None,
        min_lee: int | None = None,
        min_euclidean: int | None = None,
        automorphism: str | None = None,
        automorphism_order: int | None = None,
        family: str | None = None,
        residue: Iterable[Row] | None = None,
        best: str | None = None,
        count: bool = False,
        force: bool = False,
    ) -> "Request":
        """Refuses what is malformed, and what is too large as far as that shows before any work."""
        rows = None if residue is None else [to_digits(row) for row in residue]
        if length is None:
            if not rows:
                raise InputError("give a length, or a residue code")
            length = len(rows[0])
        check_length(length)
        structure = structure_name(length, allows_signs(equivalence), automorphism, automorphism_order, family, rows)
        part = Slice.of(length, equivalence, k1, type, (min_hamming, min_lee, min_euclidean), structure)
        if best not in (None, *METRICS):
            raise InputError(f"the best weight is by one of {', '.join(METRICS)}, not {best!r}")
        if count and (min_lee or min_euclidean or best not in (None, "hamming")):
            raise InputError(
                "a count takes only a minimum Hamming weight: the others depend on the lift, so list the classes"
            )
        if count and structure and rows is None:
            raise InputError(
                "the classes with an automorphism, or in a family, are counted by listing: leave out --count"
            )
        request = cls(part, best, count, force)
        request._check_estimate(request._tries()[0])
        return request

    def _step(self) -> int:
        """Every weight in the metric of `best` is a multiple of this."""
        return {"lee": 2, "euclidean": 8 if self.part.kind == "II" else 4}.get(self.best or "", 1)

    def _weights(self, metric: str) -> list[int]:
        """Downwards from a bound: that of Rains and Sloane, or Singleton's for the torsion code.

        The last is 0 if no minimum was asked for, since every code reaches the least weight.
        """
        n, step, asked = self.part.length, self._step(), dict(self.part.asked_weights).get(metric, 0)
        bound = n // 2 + 1 if metric == "hamming" else extremal_weight(n)
        least = -(-asked // step) * step
        return [*range(bound // step * step, max(step, least), -step), least]

    def _tries(self) -> list[Slice]:
        if not self.best:
            return [self.part]
        asked = dict(zip(METRICS, self.part.minima))
        return [replace(self.part, minima=tuple((asked | {self.best: w}).values())) for w in self._weights(self.best)]

    def slices(self) -> Iterator[Slice]:
        """The slices to classify in turn, until one `settles` the request."""
        first, *others = self._tries()
        yield first
        for part in others:
            self._check_estimate(part)
            yield part

    def _check_estimate(self, part: Slice) -> None:
        if not self.force:
            with self._explained_refusal():
                refuse_if_huge(part, self.count)

    def check_size(self, part: Slice, orbits: Sequence[ResidueOrbit]) -> None:
        """Refuse one of the slices once its residue codes show that it is too large."""
        if not self.force and (part.weighted or part.structure):
            with self._explained_refusal():
                refuse_if_huge_over(part, orbits)

    @contextmanager
    def _explained_refusal(self) -> Iterator[None]:
        try:
            yield
        except InputError as refusal:
            if not self.best:
                raise
            raise InputError(f"no class has a higher weight, and {refusal}") from None

    def settles(self, record: Record) -> bool:
        """Whether no further slice is needed. The first that has a class has the best weight, which is noted."""
        if self.best and record["classes"] and record["complete"]:
            record["best"] = record[f"min_{self.best}"] or self._step()
        return bool(record["classes"]) or not record["complete"]
