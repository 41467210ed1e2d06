"""Times `search`: the median of five seeds, on two cores. Needs PARI's gp.

With a number of seconds as its argument, it tries Type I with d_E = 16 instead, that long for each length.
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from itertools import islice
from pathlib import Path

from measure import CODES, Run, command, heading, row, seconds, warm_up

from z4codes import Expansions, describe_lattice, format_codes, read_codes

SEEDS = range(5)
START = CODES / "start34.txt"


def search(*arguments: object, keep: bool = True) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        return command("search", *arguments, "--jobs", 2, "--db", Path(folder, "s.db"), "--format", "jsonl", keep=keep)


def median_search(count: int, *arguments: object) -> Run:
    runs = [search(*arguments, "--count", count, "--seconds", 600, "--seed", seed) for seed in SEEDS]
    if any(len(run.records()) != count for run in runs):
        raise SystemExit(f"search {arguments} fell short")
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def papers_way(seed: int) -> tuple[float, float]:
    """Hits a second on one core, from random expansions: with the minimum from PARI, and from our enumerator."""
    expansions = Expansions(next(read_codes(START)), 10)
    start = time.perf_counter()
    hits = sum(code.enumerator().minimum("euclidean") == 12 for code in islice(expansions.shuffled(seed), 2000))
    ours = hits / (time.perf_counter() - start)
    script = format_codes(map(describe_lattice, islice(expansions.shuffled(seed), 20)), "pari")
    script += "start = getwalltime(); foreach(grams, gram, qfminim(gram, , 0)); print(getwalltime() - start);\n"
    done = subprocess.run(["gp", "-q", "-s", "500M"], input=script, capture_output=True, text=True, check=True)
    return hits / 2000 / (json.loads(done.stdout.splitlines()[-1]) / 20e3), ours


def throughput() -> None:
    heading("inequivalent d_E = 12 codes from start34.txt, k1 = 10", "codes a second, two cores", "search is faster by")
    run = median_search(10_000, START, "--k1", 10, "--min-euclidean", 12)
    rate = 10_000 / run.seconds
    row(f"`search`, keyed and stored ({run})", f"{rate:,.0f}", "")
    for title, rates in zip(("PARI `qfminim`", "our own enumerator"), zip(*map(papers_way, SEEDS))):
        both = 2 * statistics.median(rates)
        row(f"random expansion, then the minimum from {title}", f"{both:,.1f}", f"{rate / both:,.1f}×")


def first_hits() -> None:
    heading("target", "lengths", "slowest median time to a first hit, peak memory")
    for title, lengths, options in (
        ("d_E = 12, Type I", (23, 24, *range(26, 32), 33, 34, 35), ("--min-euclidean", 12, "--type", "I")),
        ("d_E = 16, Type II", (24, 32, 40), ("--min-euclidean", 16, "--type", "II")),
        *(
            (f"d_L = {d}", lengths, ("--min-lee", d))
            for d, lengths in ((6, [14]), (8, [16, 18]), (10, [23]), (12, [24]))
        ),
    ):
        runs = {n: median_search(1, "--length", n, *options) for n in lengths}
        slowest = max(runs, key=lambda n: runs[n].seconds)
        row(title, ", ".join(map(str, lengths)), f"{runs[slowest]} (length {slowest})")
    row("22 kissing numbers, minimum 3", 34, median_search(22, "--length", 34, "--spectrum"))
    heading("`search --length 34`", "time, peak memory")
    for limit in (6, 60):
        row(f"`--seconds {limit}`", search("--length", 34, "--seconds", limit, keep=False))


def extremal_type_i(limit: float) -> None:
    heading("length", "Type I, d_E = 16: first hit")
    for length in (32, 36, *range(38, 48)):
        run = search("--length", length, "--type", "I", "--min-euclidean", 16, "--count", 1, "--seconds", limit)
        row(length, f"{run} (k1 = {run.records()[0]['k1']})" if run.output else f"none in {seconds(limit)}")


if __name__ == "__main__":
    warm_up()
    if sys.argv[1:]:
        extremal_type_i(float(sys.argv[1]))
    else:
        throughput()
        first_hits()
