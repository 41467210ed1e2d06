"""From what a user asks for to the name of a structure, and from the name to the structure."""

from collections.abc import Iterable
from functools import lru_cache

from ...algebra.rows import Row, unpack
from ...expand.algorithms import doubly_even_code
from ...expand.symmetry import Symmetry, read_cycles
from ...runtime.errors import InputError
from ..slices import FAMILIES, Slice, check_family
from .automorphism import WithAutomorphism, WithPrimeOrder
from .elements import MAX_LENGTH
from .families import InFamily
from .plain import AllCodes, OverResidue
from .structure import Structure

_NO_SIGNS = "negates coordinates, which permutation equivalence does not allow; use monomial equivalence"


def _cycle_type(text: str, length: int, signed: bool) -> str:
    if length > MAX_LENGTH:
        raise InputError(f"codes with an automorphism are classified up to length {MAX_LENGTH}, not {length}")
    cycles = read_cycles(text, length)
    if not signed and any(cycle.negates for cycle in cycles):
        raise InputError(f"the automorphism {text} {_NO_SIGNS}")
    return str(Symmetry.of_cycles(cycles, length))


def structure_name(
    length: int,
    signed: bool,
    automorphism: str | None = None,
    automorphism_order: int | None = None,
    family: str | None = None,
    residue: Iterable[Row] | None = None,
) -> str:
    """One spelling for each request, which the catalogue stores. It is empty if nothing is asked."""
    if sum(each is not None for each in (automorphism, automorphism_order, family, residue)) > 1:
        raise InputError("give only one of --automorphism, --automorphism-order, --family and --residue")
    if automorphism is not None:
        return f"automorphism {_cycle_type(automorphism, length, signed)}"
    if (p := automorphism_order) is not None:
        if not 2 < p <= MAX_LENGTH or any(p % d == 0 for d in range(2, p)):
            raise InputError(f"the order must be an odd prime below {MAX_LENGTH}, not {p}; or give cycles, such as 2^4")
        _cycle_type("1", length, signed)
        return f"automorphism_order {p}"
    if family is not None:
        check_family(family)
        if not signed and family != "bordered":
            raise InputError(f"the shift of a {family} code {_NO_SIGNS}")
        return f"family {family}"
    if residue is not None:
        return f"residue {','.join(unpack((x, 0), length) for x in doubly_even_code(residue, length) or [0])}"
    return ""


@lru_cache(maxsize=64)
def structure_of(part: Slice) -> Structure:
    match part.structure.split():
        case []:
            return AllCodes(part)
        case ["automorphism", cycles]:
            return WithAutomorphism(part, cycles)
        case ["automorphism_order", prime]:
            return WithPrimeOrder(part, int(prime))
        case ["family", name] if name in FAMILIES:
            return InFamily(part, name)
        case ["residue", rows]:
            return OverResidue(part, rows.split(","))
    raise InputError(f"{part.structure!r} names no structure")
