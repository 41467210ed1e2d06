"""Linear codes over Z4 as immutable values."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from . import binary
from .binary import Basis
from .budget import DEFAULT_BUDGET
from .errors import InputError
from .rows import Row, Word, add, check_length, euclidean_weight, inner, pack, to_digits, unpack

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from .enumerator import Enumerator


@dataclass(frozen=True, init=False, repr=False)
class Code:
    """The Z4-span of some rows. Two codes are equal when they hold the same words.

    A row is a string of digits or a sequence of integers in -3..3; a numpy array will do.
    Rows may be dependent or zero. With no rows at all, give `length`.

    >>> code = Code(["1111", "0220", "0022", "3333"])
    >>> code.length, code.k1, code.k2, code.type
    (4, 1, 2, 'I')
    >>> "1331" in code and code == code.dual()
    True
    """

    length: int
    # The code is held as echelon bases of its residue and torsion codes, and for each residue row x
    # the word u, reduced modulo the torsion code, such that x + 2u is a codeword. This form is unique.
    _residue: Basis
    _twos: Basis
    _torsion: Basis

    def __init__(self, rows: Iterable[Row], length: int | None = None) -> None:
        if isinstance(rows, str) or not isinstance(rows, Iterable):
            raise InputError("a code is made from a list of rows, such as ['1111', '0220']")
        words = []
        for number, row in enumerate(rows, 1):
            try:
                digits = to_digits(row)
            except InputError as error:
                raise InputError(f"row {number}: {error}") from None
            length = len(digits) if length is None else length
            if len(digits) != length:
                raise InputError(f"row {number} has {len(digits)} entries, not {length}")
            check_length(length)
            words.append(pack(digits))
        if length is None:
            raise InputError("a code with no rows needs a length")
        self._span(length, words)

    def _span(self, length: int, words: Iterable[Word], torsion: Basis | None = None) -> None:
        check_length(length)
        rows: dict[int, Word] = {}
        even = []
        for odd, twos in words:
            for pivot, (x, u) in rows.items():
                if odd & pivot:
                    odd, twos = odd ^ x, twos ^ u ^ (odd & x)
            if odd:
                pivot = odd & -odd
                for other, row in rows.items():
                    if row[0] & pivot:
                        rows[other] = add(row, (odd, twos))
                rows[pivot] = odd, twos
            else:
                even.append(twos)
        ordered = [rows[pivot] for pivot in sorted(rows)]
        residue = tuple([x for x, _ in ordered])
        torsion = torsion or binary.echelon([*residue, *even])
        reduced = tuple([binary.reduce(u, torsion) for _, u in ordered])
        vars(self).update(length=length, _residue=residue, _twos=reduced, _torsion=torsion)

    @cached_property
    def _checks(self) -> Basis:
        """The dual of the torsion code, which is the residue of the dual."""
        return binary.dual(self._torsion, self.length)

    @cached_property
    def _words(self) -> tuple[Word, ...]:
        """The rows of the generator matrix."""
        pivots = {x & -x for x in self._residue}
        even = [(0, t) for t in self._torsion if t & -t not in pivots]
        return (*zip(self._residue, self._twos), *even)

    @property
    def k1(self) -> int:
        """The code has type 4^k1 2^k2."""
        return len(self._residue)

    @property
    def k2(self) -> int:
        """The code has type 4^k1 2^k2."""
        return len(self._torsion) - len(self._residue)

    @property
    def size(self) -> int:
        """The number of words."""
        return 1 << (2 * self.k1 + self.k2)

    @property
    def generator(self) -> list[str]:
        """The reduced generator matrix, in the code's own coordinates; one zero row for the zero code."""
        return [unpack(word, self.length) for word in self._words or [(0, 0)]]

    def standard_form(self) -> tuple[list[str], list[int]]:
        """The matrix [I A B; 0 2I 2C], and for each of its columns the coordinate that it shows."""
        pivots = [next(binary.support(odd or twos)) for odd, twos in self._words]
        columns = pivots + sorted(set(range(self.length)) - set(pivots))
        return ["".join(row[j] for j in columns) for row in self.generator], columns

    def residue(self) -> list[str]:
        """A basis of the binary code of the words modulo 2."""
        return [unpack((x, 0), self.length) for x in self._residue]

    def torsion(self) -> list[str]:
        """A basis of the binary code of the words t with 2t in the code."""
        return [unpack((t, 0), self.length) for t in self._torsion]

    def dual(self) -> Code:
        """The words orthogonal to every word of this code."""
        # A 2 on the pivot of a residue row changes the inner product with that row alone.
        lifts = [(y, sum(word[0] & -word[0] for word in self._words if inner(word, (y, 0)))) for y in self._checks]
        return span(self.length, lifts + [(0, t) for t in binary.dual(self._residue, self.length)])

    @cached_property
    def is_self_orthogonal(self) -> bool:
        """Whether the code lies in its dual."""
        words = self._words
        for i, (x, u) in enumerate(words[: self.k1]):
            for y, v in words[i:]:
                if ((x & y).bit_count() + 2 * (x & v ^ u & y).bit_count()) & 3:
                    return False
        return True

    @property
    def is_self_dual(self) -> bool:
        """Whether the code equals its dual."""
        return 2 * self.k1 + self.k2 == self.length and self.is_self_orthogonal

    @cached_property
    def type(self) -> str | None:
        """For a self-dual code "II" if 8 divides all Euclidean weights, else "I". Otherwise None."""
        if not self.is_self_dual:
            return None
        return "I" if any(euclidean_weight(word) % 8 for word in self._words) else "II"

    def __contains__(self, item: Row | Code) -> bool:
        """Whether a word, or all of another code, lies in this one."""
        other = item if isinstance(item, Code) else Code([item])
        return other.length == self.length and span(self.length, self._words + other._words) == self

    def direct_sum(self, *others: Code) -> Code:
        """The codes side by side."""
        words: list[Word] = []
        shift = 0
        for code in (self, *others):
            words += [(odd << shift, twos << shift) for odd, twos in code._words]
            shift += code.length
        return span(shift, words)

    def puncture(self, coordinates: Iterable[int]) -> Code:
        """Delete these coordinates, counted from 0."""
        gone = set(coordinates)
        if not gone <= set(range(self.length)):
            raise InputError(f"coordinates run from 0 to {self.length - 1}, not {sorted(gone)}")
        return restrict(self, [j for j in range(self.length) if j not in gone])

    def shorten(self, coordinates: Iterable[int]) -> Code:
        """Keep the words that are 0 on these coordinates, then delete the coordinates."""
        return self.dual().puncture(coordinates).dual()

    def enumerator(self, budget: float = DEFAULT_BUDGET) -> Enumerator:
        """The exact symmetric weight enumerator. Raises BudgetError if it needs over `budget` seconds."""
        from .counting import symmetric_enumerator

        return symmetric_enumerator(self, budget)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        import numpy as np

        return np.array([list(map(int, row)) for row in self.generator], dtype)

    def __reduce__(self) -> tuple[Any, ...]:
        return from_bytes, (to_bytes(self),)

    def __repr__(self) -> str:
        return f"Code({self.generator})"

    def _repr_latex_(self) -> str:
        return f"${latex_matrix(self.generator)}$"


def check_type(kind: str | None) -> None:
    if kind not in (None, "I", "II"):
        raise InputError(f"the type is 'I' or 'II', not {kind!r}")


def span(length: int, words: Iterable[Word]) -> Code:
    """The code that some packed words generate."""
    code = Code.__new__(Code)
    code._span(length, words)
    return code


def to_bytes(code: Code) -> bytes:
    """A compact form, for passing codes between processes and holding many in memory."""
    size = (code.length + 7) // 8
    words = code._residue + code._twos + code._torsion
    head = bytes([code.length - 1]) + code.k1.to_bytes(2)
    return head + b"".join([word.to_bytes(size) for word in words])


def from_bytes(data: bytes) -> Code:
    length, k1 = data[0] + 1, int.from_bytes(data[1:3])
    size = (length + 7) // 8
    words = tuple([int.from_bytes(data[i : i + size]) for i in range(3, len(data), size)])
    code = Code.__new__(Code)
    vars(code).update(length=length, _residue=words[:k1], _twos=words[k1 : 2 * k1], _torsion=words[2 * k1 :])
    return code


def over_torsion(length: int, words: Iterable[Word], torsion: Basis, checks: Basis) -> Code:
    """Like `span`, when the torsion code and its dual are already at hand."""
    code = Code.__new__(Code)
    code._span(length, words, torsion)
    vars(code)["_checks"] = checks
    return code


def restrict(code: Code, coordinates: Sequence[int]) -> Code:
    """The projection of the code on these coordinates, in this order."""
    images = dict(zip(coordinates, range(code.length)))
    table = [images.get(j, 0) for j in range(code.length)]
    mask = sum(1 << j for j in coordinates)
    return span(
        len(coordinates),
        [
            (binary.permute(odd & mask, table), binary.permute(twos & mask, table))
            for odd, twos in code._words
            if (odd | twos) & mask
        ],
    )


def summands(code: Code) -> list[tuple[list[int], Code]]:
    """The indecomposable direct summands, each with its coordinates.

    The reduced matrix of a direct sum is made of those of its summands, so rows that overlap give them.
    """
    blocks: list[int] = []
    for odd, twos in code._words:
        merged = odd | twos
        if len(blocks) == 1 and blocks[0] & merged:
            blocks[0] |= merged
            continue
        apart = [block for block in blocks if not block & merged]
        blocks = [*apart, merged | (sum(blocks) - sum(apart))]
    blocks += [1 << j for j in binary.support((1 << code.length) - 1 - sum(blocks))]
    if len(blocks) == 1:
        return [(list(range(code.length)), code)]
    places = sorted(list(binary.support(block)) for block in blocks)
    return [(coordinates, restrict(code, coordinates)) for coordinates in places]


def latex_matrix(rows: Sequence[Sequence[object]]) -> str:
    body = " \\\\\n".join(" & ".join(map(str, row)) for row in rows)
    return f"\\left[\\begin{{array}}{{{'r' * len(rows[0])}}}\n{body}\n\\end{{array}}\\right]"
