"""Records as LaTeX: matrices, enumerators and booktabs tables. Needs the packages amsmath and booktabs."""

import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from typing import Any

from ...algebra.code import latex_matrix
from ...algebra.enumerator import Enumerator
from ...runtime.text import printable
from .first_rows import FirstRows, first_rows

_ROWS_PER_TABLE = 40
_LONGEST_SPACED_ROW = 16
_SPECIAL = {
    **{c: "\\" + c for c in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    "⊕": r"$\oplus$",
}
_HEADINGS = {
    "name": "name",
    "length": "$n$",
    "k1": "$k_1$",
    "k2": "$k_2$",
    "type": "Type",
    "type_ii": "Type II",
    "d_hamming": "$d_H$",
    "d_lee": "$d_L$",
    "d_euclidean": "$d_E$",
    "aut_order": r"$|\mathrm{Aut}|$",
    "minimum": r"$\mu$",
    "kissing": "$N$",
    "count": "count",
}
_FAMILIES = {
    "negacirculant": ("$M$ is negacirculant", ["first row of $M$"]),
    "circulant": ("$M$ is circulant", ["first row of $M$"]),
    "bordered": (
        r"$M$ is a circulant $R$ with a border: $\alpha$ in the corner, $\beta$ above $R$ and $\gamma$ to its left",
        [r"$(\alpha,\beta,\gamma)$", "first row of $R$"],
    ),
    "four-negacirculant": (
        r"$M$ has the blocks $A$, $B$ above $-B^T$, $A^T$, and $A$ and $B$ are negacirculant",
        ["first row of $A$", "first row of $B$"],
    ),
}

_Numbered = dict[int, Mapping[str, Any]]


def escape(text: str) -> str:
    """Text that prints as itself. A letter that plain LaTeX may lack is shown by its code point."""
    return "".join(
        _SPECIAL.get(c) or (c if c.isascii() or (c.isalpha() and c <= "ÿ" and c not in "ÐðÞþ") else f"(U+{ord(c):04X})")
        for c in printable(text)
    )


def _cell(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return (
        "--" if value is None else re.sub(r"\\textasciicircum\{\}(\d+)", r"\\textsuperscript{\1}", escape(str(value)))
    )


def _tabular(alignment: str, headings: Iterable[str], rows: Iterable[Iterable[str]]) -> str:
    lines = [" & ".join(headings) + r" \\ \midrule", *(" & ".join(row) + r" \\" for row in rows)]
    body = "\n".join(lines)
    table = f"\\begin{{tabular}}{{{alignment}}}\n\\toprule\n{body}\n\\bottomrule\n\\end{{tabular}}"
    return f"\\begin{{center}}\n{table}\n\\end{{center}}\n\n"


def _heading(name: str) -> str:
    words = (_HEADINGS.get(word) or escape(word) for word in re.findall(r"type_ii|d_[a-z]+|[^_]+", name))
    return _HEADINGS.get(name) or " ".join(words)


def _symbol(record: Mapping[str, Any], number: int) -> str:
    return f"${'L' if record.get('gram') else 'C'}_{{{number}}}$"


def _parameters(numbered: _Numbered) -> str:
    rows = {_symbol(record, i): {**record, **(record.get("lattice") or {})} for i, record in numbered.items()}
    names = [name for name in _HEADINGS if any(row.get(name) is not None for row in rows.values())]
    return _tabular(
        "l" + "".join("l" if name == "name" else "r" for name in names),
        ["lattice" if any(row.get("gram") for row in rows.values()) else "code", *map(_heading, names)],
        ([symbol, *(_cell(row.get(name)) for name in names)] for symbol, row in rows.items()),
    )


def _fits_a_cell(value: Any) -> bool:
    if isinstance(value, list):
        return any(not isinstance(item, Mapping) for item in value)
    return value is not None


def _plain_table(records: list[Mapping[str, Any]]) -> str:
    """Of records with no matrix, such as certificates. A field gets a column if it ever has a value for a cell."""
    names = [name for name in records[0] if any(_fits_a_cell(record.get(name)) for record in records)]
    rows = ([_cell(record.get(name)) for name in names] for record in records)
    return _tabular("r" * len(names), map(_heading, names), rows)


def _families(numbered: _Numbered, forms: dict[int, list[FirstRows]]) -> Iterator[str]:
    """A table for each circulant family, below the sentence that defines it."""
    for family, (definition, headings) in _FAMILIES.items():
        rows = [
            [_symbol(numbered[i], i), *(f"$({','.join(row)})$" for row in form.rows)]
            for i, found in forms.items()
            for form in found
            if form.family == family
        ]
        if rows:
            yield f"\\noindent Each of these is equivalent to the row span of $(I \\mid M)$, where {definition}.\n\n"
            yield _tabular("l" * (1 + len(headings)), ["code", *headings], rows)


def _matrix(record: Mapping[str, Any], number: int, forms: list[FirstRows]) -> Iterator[str]:
    words = [origin[field] for origin in record.get("origins", ()) for field in ("label", "note")]
    caption = ", ".join(dict.fromkeys(filter(None, [record.get("name"), record.get("key"), *words])))
    yield f"\\noindent {_symbol(record, number)}: {escape(caption)}".removesuffix(": ") + "\n\n"
    rows = record.get("gram") or (forms[0].generator if forms else record["generator"])
    # Long rows are set as plain digits, as papers print them, so that they fit the page.
    cells = [[row] for row in rows] if isinstance(rows[0], str) and len(rows[0]) > _LONGEST_SPACED_ROW else rows
    yield f"\\[ G_{{{number}}} = {latex_matrix(cells)} \\]\n"
    if record.get("swe"):
        enumerator = Enumerator(tuple(record["swe"])).latex()
        yield f"\\begin{{flushleft}} $\\mathrm{{swe}}_{{{number}}} = {enumerator}$ \\end{{flushleft}}\n"
    yield "\n"


def latex(records: Iterable[Mapping[str, Any]]) -> Iterator[str]:
    """Codes are C_1, C_2, ..., with the matrices G_1, G_2, ...; a table of each 40 comes before their matrices."""
    stream = enumerate(records, 1)
    while numbered := dict(islice(stream, _ROWS_PER_TABLE)):
        first = next(iter(numbered.values()))
        if not (first.get("generator") or first.get("gram")):
            yield _plain_table(list(numbered.values()))
            continue
        forms = {i: [] if record.get("gram") else first_rows(record) for i, record in numbered.items()}
        yield _parameters(numbered)
        yield from _families(numbered, forms)
        for i, record in numbered.items():
            yield from _matrix(record, i, forms[i])
