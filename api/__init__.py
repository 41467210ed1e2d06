"""Self-dual codes over Z4: expansion, equivalence, classification, search and lattices.

The names here are the whole public interface. Each is imported on first use, so that commands start fast.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .algebra.code import Code as Code
    from .algebra.enumerator import Enumerator as Enumerator
    from .algebra.errors import BudgetError as BudgetError
    from .algebra.errors import CatalogueError as CatalogueError
    from .algebra.errors import InputError as InputError
    from .algebra.errors import Z4CodesError as Z4CodesError
    from .algebra.families import circulant as circulant
    from .algebra.families import double_circulant as double_circulant
    from .algebra.families import gray_map as gray_map
    from .algebra.families import lifted_cyclic as lifted_cyclic
    from .algebra.lattice import describe_lattice as describe_lattice
    from .algebra.monomial import MonomialMap as MonomialMap
    from .algebra.record import Record as Record
    from .algebra.record import Records as Records
    from .catalogue.catalogue import Catalogue as Catalogue
    from .catalogue.dedupe import dedupe as dedupe
    from .catalogue.entry import describe as describe
    from .catalogue.names import standard_code as standard_code
    from .classify.canonical import CanonicalForm as CanonicalForm
    from .classify.canonical import canonical_form as canonical_form
    from .classify.canonical import find_map as find_map
    from .expand.algorithms import expand_code as expand_code
    from .expand.algorithms import maximal_doubly_even as maximal_doubly_even
    from .expand.expansions import Expansions as Expansions
    from .formats.reader import parse_codes as parse_codes
    from .formats.reader import read_codes as read_codes
    from .formats.writers import format_codes as format_codes
    from .formats.writers import write_codes as write_codes
else:
    _HOMES = {
        "algebra.code": ["Code"],
        "algebra.enumerator": ["Enumerator"],
        "algebra.errors": ["BudgetError", "CatalogueError", "InputError", "Z4CodesError"],
        "algebra.families": ["circulant", "double_circulant", "gray_map", "lifted_cyclic"],
        "algebra.lattice": ["describe_lattice"],
        "algebra.monomial": ["MonomialMap"],
        "algebra.record": ["Record", "Records"],
        "catalogue.catalogue": ["Catalogue"],
        "catalogue.dedupe": ["dedupe"],
        "catalogue.entry": ["describe"],
        "catalogue.names": ["standard_code"],
        "classify.canonical": ["CanonicalForm", "canonical_form", "find_map"],
        "expand.algorithms": ["expand_code", "maximal_doubly_even"],
        "expand.expansions": ["Expansions"],
        "formats.reader": ["parse_codes", "read_codes"],
        "formats.writers": ["format_codes", "write_codes"],
    }
    __all__ = sorted(name for names in _HOMES.values() for name in names)

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                globals()[name] = getattr(import_module(f".{home}", __name__), name)
                return globals()[name]
        raise AttributeError(f"module 'z4codes' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return list(__all__)


__version__ = "0.1.0"
