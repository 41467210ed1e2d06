"""The options that ask for codes with a structure."""

from typing import Any

import click

from ..classify.slices import FAMILIES, check_family
from .options import PATH, together


class _Family(click.Choice):  # type: ignore[type-arg]  # generic only from click 8.2 on
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        check_family(value)
        return value


def _residue_rows(context: click.Context, parameter: click.Parameter, file: str | None) -> list[str] | None:
    if file is None or context.resilient_parsing:
        return None
    from ..expand.algorithms import doubly_even_code
    from .inputs import placed, residue_matrix

    matrix = residue_matrix(file)
    with placed(matrix):
        doubly_even_code(matrix.rows, len(matrix.rows[0]))
    return matrix.rows


residue = click.option(
    "--residue", type=PATH, callback=_residue_rows, metavar="FILE", help="Only codes with this binary residue code."
)
family = click.option("--family", type=_Family(FAMILIES), help="Only codes (I | M) with M of this form.")
every = together(
    click.option(
        "--automorphism",
        metavar="CYCLES",
        help="Only codes with an automorphism of this cycle type: 5^7, or 15^2,5, or 12n^4 for cycles that negate. "
        "Also cyclic, and negacyclic.",
    ),
    click.option("--automorphism-order", type=int, metavar="P", help="The same for all types of an odd prime order."),
    family,
    residue,
)
