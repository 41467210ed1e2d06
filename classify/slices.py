"""A part of the self-dual codes of one length, which a classification can be asked for."""

from dataclasses import dataclass, replace

from ..algebra.code import check_type
from ..algebra.enumerator import METRICS
from ..algebra.monomial import allows_signs
from ..algebra.rows import MAX_LENGTH, check_length
from ..runtime.errors import InputError
from . import mass

NO_MINIMA = (0, 0, 0)
FAMILIES = ("negacirculant", "bordered", "four-negacirculant")
_MAX_WEIGHT = 4 * MAX_LENGTH  # the Euclidean weight of a word of 2s


@dataclass(frozen=True)
class Slice:
    """The self-dual codes of one length, with k1 in a range, of Type `kind` or of both, with minimum weights, and
    perhaps with a structure, such as "automorphism 7^2" or "family bordered"."""

    length: int
    equivalence: str
    k1: range
    kind: str | None
    minima: tuple[int, ...] = NO_MINIMA  # Hamming, Lee and Euclidean; 0 asks for nothing
    structure: str = ""

    @classmethod
    def of(
        cls,
        length: int,
        equivalence: str,
        k1: int | range | None,
        kind: str | None,
        minima: tuple[int | None, ...] = NO_MINIMA,
        structure: str = "",
    ) -> "Slice":
        check_length(length)
        allows_signs(equivalence)
        check_type(kind)
        asked = range(length + 1) if k1 is None else k1 if isinstance(k1, range) else range(k1, k1 + 1)
        if asked.step != 1 or not 0 <= asked.start <= MAX_LENGTH or asked.start >= asked.stop:
            raise InputError(f"k1 is a number from 0 to {MAX_LENGTH}, or a range of them with step 1")
        weights = tuple(least or 0 for least in minima)
        if not all(0 <= least <= _MAX_WEIGHT for least in weights):
            raise InputError(f"a minimum weight is a number from 0 to {_MAX_WEIGHT}")
        possible = range(asked.start, min(asked.stop, mass.largest_k1(length) + 1))
        return cls(length, equivalence, possible or asked[:1], kind, weights, structure)

    @property
    def largest_k1(self) -> int:
        return mass.largest_k1(self.length)

    @property
    def every_k1(self) -> bool:
        return self.k1 == range(self.largest_k1 + 1)

    @property
    def weighted(self) -> bool:
        return self.minima != NO_MINIMA

    @property
    def asked_weights(self) -> list[tuple[str, int]]:
        """Each metric that has a minimum, with that minimum."""
        return [(metric, least) for metric, least in zip(METRICS, self.minima) if least]

    def without_weights(self) -> "Slice":
        return replace(self, minima=NO_MINIMA)

    @property
    def whole(self) -> bool:
        return self.kind is None and self.every_k1 and not self.weighted and not self.structure

    @property
    def signed(self) -> bool:
        return allows_signs(self.equivalence)

    @property
    def walked_kind(self) -> str | None:
        """The lifts of Type I are no affine space, so they are enumerated with the others."""
        return None if self.kind == "I" else self.kind

    @property
    def torsion_distance(self) -> int:
        """The minimum weight that the torsion code needs, for the words of 2s alone. It is the code's d_H too."""
        return max(1, *(-(-least // weight_of_two) for least, weight_of_two in zip(self.minima, METRICS.values())))

    def obstacle(self) -> str | None:
        """Why the slice has no code, where that takes no computation."""
        kind, _, value = self.structure.partition(" ")
        if self.kind == "II" and self.length % 8:
            return "a Type II code has a length that 8 divides"
        if kind == "family" and self.length % 8:
            return "a code of this family has a length that 8 divides"
        if kind == "automorphism_order" and int(value) > self.length:
            return f"an automorphism of order {value} moves at least {value} coordinates"
        if self.k1.start > self.largest_k1:
            return f"k1 is at most {self.largest_k1} at this length"
        if kind == "family" and self.length // 2 not in self.k1:
            return f"a code of this family has k1 = {self.length // 2}"
        return None

    def conditions(self) -> list[str]:
        """In words, all that narrows it."""
        words = [structure_in_words(self.structure)] if self.structure else []
        if not self.every_k1:
            words.append(f"k1 = {self.k1[0]}" if len(self.k1) == 1 else f"k1 = {self.k1[0]} to {self.k1[-1]}")
        if self.kind:
            words.append(f"Type {self.kind}")
        return words + [f"d_{metric[0].upper()} >= {least}" for metric, least in self.asked_weights]

    def in_words(self) -> str:
        return ", ".join([f"length {self.length}", *self.conditions()])

    def __str__(self) -> str:
        return f"{self.in_words()} ({self.equivalence})"


def check_family(name: str) -> None:
    if name not in FAMILIES:
        reason = ""
        if name in ("circulant", "double-circulant"):
            reason = ": no (I | R) with a circulant R is self-dual, as the square of its row sum would be -1 modulo 4"
        raise InputError(f"the family is one of {', '.join(FAMILIES)}, not {name!r}{reason}")


def structure_in_words(structure: str) -> str:
    kind, _, value = structure.partition(" ")
    if kind == "residue":
        return f"residue code [{len(value.split(',')[0])}, {value.count(',') + ('1' in value)}]"
    return {"automorphism_order": f"automorphism of order {value}", "family": value}.get(kind, structure)
