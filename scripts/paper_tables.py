"""Rebuilds the two tables of results of Shi, Tao, Hong and Kim (arXiv:2409.00404) from their five codes."""

from pathlib import Path

from rich import print
from rich.table import Table

from z4codes import describe, read_codes

CODES = Path(__file__).resolve().parent.parent / "tests" / "data" / "codes"


def main() -> None:
    headings = ("n", "type", "dE", "A12 E", "A16 E", "dL", "A6 L", "A8 L", "A10 L", "A12 L")
    codes = Table(*headings, title="Self-dual codes with minimum Euclidean weight 12", box=None)
    lattices = Table("n", "minimum norm", "kissing number", title="Their lattices", box=None)
    for length in (27, 28, 29, 33, 34):
        (code,) = read_codes(CODES / f"c{length}.txt")
        record = describe(code)
        euclidean, lee = map(code.enumerator().distribution, ("euclidean", "lee"))
        cells = [
            length,
            f"4^{code.k1} 2^{code.k2}",
            record["d_euclidean"],
            euclidean[12],
            euclidean[16],
            record["d_lee"],
        ]
        codes.add_row(*map(str, cells), *(str(lee.get(weight, 0)) for weight in (6, 8, 10, 12)))
        lattices.add_row(str(length), str(record["lattice"]["minimum"]), str(record["lattice"]["kissing"]))
    print(codes, "", lattices)


if __name__ == "__main__":
    main()
