"""Times lattice keys, groups, frames and neighbours, in CPU seconds on one core. Needs gp.

benchmark_lattices.py [PART...]    the parts are pari, keys, kissing, frames, hard-frames and genus; by default all
"""

import json
import random
import resource
import signal
import statistics
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from math import inf
from pathlib import Path

from flint import fmpz_mat
from lattice_lists import LatticeList
from measure import CODES, DOCS, TESTS, heading, row, seconds

from z4codes import (
    Code,
    Lattice,
    LatticeClass,
    Record,
    expand_code,
    find_isometry,
    format_codes,
    identify_lattice,
    read_codes,
    standard_code,
    unimodular_lattices,
)
from z4codes.lattice.identity import remembered
from z4codes.lattice.matrices import as_lists
from z4codes.runtime import jit

from plain_lattices import rebased  # isort: skip

Gram = list[list[int]]
_PARI_SECONDS, _FRAME_SECONDS, _HARD_TRIES = 5, 60, 3


def cpu() -> float:
    usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(usage.ru_utime + usage.ru_stime for usage in usages)


def cost(work: Callable[[], object]) -> float:
    start = cpu()
    work()
    return cpu() - start


def identified(lattice: Code | Gram) -> tuple[float, LatticeClass]:
    remembered.clear()
    start = cpu()
    found = identify_lattice(lattice, 600)
    return cpu() - start, found


def pari(grams: list[Gram], expression: str, limit: int) -> tuple[int, float] | None:
    """The value of an expression in the Gram matrices G and H, and its time; None over the limit."""
    script = format_codes([Record(gram=gram) for gram in grams], "pari")
    script += "G = grams[1]; H = grams[#grams]; start = getabstime();\n"
    script += f'x = alarm({limit}, {expression}); if(type(x) == "t_INT", print([x, getabstime() - start]));\n'
    words = ["gp", "-q", "-s", "1G", "-D", "nbthreads=1"]
    last = subprocess.run(words, input=script, capture_output=True, text=True, check=True).stdout.splitlines()[-1:]
    if not (last and last[0].startswith("[")):
        return None
    value, milliseconds = json.loads(last[0])
    return value, max(1, milliseconds) / 1e3


def completed(file: Path) -> list[Code]:
    return list(map(expand_code, read_codes(file)))


def scrambled(lattice: Code | Gram, seed: int = 0) -> Gram:
    gram: Gram = rebased(Lattice(lattice).gram, random.Random(seed))
    return gram


def shipped(name: str) -> list[Code]:
    return [entry.code for entry in LatticeList(name).entries.values()]


def beside(ours: float, answer: tuple[int, float] | None) -> list[str]:
    if answer is None:
        return [seconds(ours), f"over {_PARI_SECONDS} s", f"over {_PARI_SECONDS / ours:,.0f}×"]
    return [seconds(ours), seconds(answer[1]), f"{answer[1] / ours:,.3g}×"]


def against_pari() -> None:
    """Both sides get the same two LLL-reduced Gram matrices. Ours includes the key, which PARI does not compute."""
    heading("dimension", "root system", "group", "`qfauto`", "faster by", "isometry", "`qfisom`", "faster by")
    for n in 8, 12, 16, 20, 22, 23, 24, 25, 29:
        lattices = map(Lattice, shipped("rootless29")[:1] if n == 29 else shipped(f"dimension{n}"))
        code = next(lattice for lattice in lattices if lattice.minimum > 1).code  # the one with the smallest group
        assert code
        first, second = (as_lists(fmpz_mat(scrambled(code, seed)).lll(rep="gram")) for seed in range(2))
        remembered.clear()
        group = cost(lambda: Lattice(first).generators())  # noqa: B023
        isometry = cost(partial(find_isometry, first, second))
        order = pari([first], "qfauto(G)[1]", _PARI_SECONDS)
        isometric = pari([first, second], "qfisom(G, H) != 0", _PARI_SECONDS)
        if (order and order[0] != Lattice(code).aut_order) or (isometric and not isometric[0]):
            raise SystemExit(f"dimension {n}: PARI disagrees")
        row(n, Lattice(code).root_system or "none", *beside(group, order), *beside(isometry, isometric))


def keys_of(title: str, codes: list[Code]) -> None:
    times = sorted((identified(code)[0], i) for i, code in enumerate(codes))
    median, middle = times[len(times) // 2]
    row(title, len(codes), seconds(median), seconds(times[-1][0]), seconds(identified(scrambled(codes[middle]))[0]))


def keys() -> None:
    rootless = completed(TESTS / "data" / "rootless.txt")
    heading("keys of", "lattices", "median", "slowest", "median case from a Gram matrix")
    keys_of("dimension 29, minimum 3", shipped("rootless29")[::200])
    keys_of("dimensions 33-35, minimum 3", [c for c in completed(DOCS / "kissing.txt") if 33 <= c.length <= 35])
    keys_of("dimensions 36-40, minimum 4", [code for code in rootless if code.length >= 36])
    keys_of("Niemeier lattices and Leech", completed(TESTS / "data" / "niemeier.txt"))
    heading("large groups and designs", "key")
    slowest = (next(read_codes(CODES / name)) for name in ("symmetric35.txt", "extremal32.txt"))
    for code in *(code for code in rootless if code.length <= 35), *slowest:
        time, found = identified(code)
        row(f"dimension {code.length}, kissing {found.kissing}, group order {found.aut_order}", seconds(time))


def kissing_numbers() -> None:
    heading("dimension", "k1", "kissing number", "z4codes", "PARI `qfminim`", "faster by")
    rootless = completed(TESTS / "data" / "rootless.txt")
    for code in next(read_codes(CODES / "c34.txt")), rootless[-1], *completed(TESTS / "data" / "free.txt"):
        ours, answer = kissing(code.generator), pari([Lattice(code).gram], "qfminim(G, , 0)[1]", 600)
        if not answer or answer[0] != ours:
            raise SystemExit(f"dimension {code.length}: we count {ours} minimal vectors, and PARI gives {answer}")
        time = statistics.median(cost(partial(kissing, code.generator)) for _ in range(9))
        row(code.length, code.k1, ours, seconds(time), seconds(answer[1]), f"{answer[1] / time:,.0f}×")


def kissing(rows: list[str]) -> int:
    return Lattice(Code(rows)).kissing


def frame_times(code: Code, seed: int) -> tuple[float, float | None]:
    """From a scrambled Gram matrix: the time to list the vectors, and then to find a frame if a minute is enough."""
    lattice = Lattice(scrambled(code, seed), 600)
    listing, start = cost(partial(lattice.vectors, 4)), cpu()

    def give_up(*_: object) -> None:
        raise TimeoutError

    signal.signal(signal.SIGPROF, give_up)
    signal.setitimer(signal.ITIMER_PROF, _FRAME_SECONDS)  # CPU time, where `seconds` goes by the clock
    try:
        next(lattice.frames(seed, inf))
        return listing, cpu() - start
    except TimeoutError:
        return listing, None
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def frames_of(title: str, codes: list[Code]) -> None:
    listings, searches = zip(*(frame_times(code, seed) for seed, code in enumerate(codes)))
    times = sorted(inf if time is None else time for time in searches)
    shown = [seconds(time) if time < inf else "-" for time in (statistics.median(times), times[-1])]
    row(title, f"{sum(time < inf for time in times)} of {len(times)}", seconds(statistics.median(listings)), *shown)


def frames() -> None:
    heading("frames of", "found in a minute", "listing", "median search", "slowest")
    frames_of("dimension 24", shipped("dimension24")[::20])
    frames_of("dimension 29, minimum 3", shipped("rootless29")[::700])
    spectra, rootless = completed(DOCS / "kissing.txt"), completed(TESTS / "data" / "rootless.txt")
    frames_of("dimensions 30-32, minimum 3 or 4", [c for c in spectra + rootless if 30 <= c.length <= 32][::-2][:15])


def hard_frames() -> None:
    heading("frames of", "found in a minute", "listing", "median search", "slowest")
    for name in "c33", "c34":
        frames_of(f"`{name}.txt`", [next(read_codes(CODES / f"{name}.txt"))] * _HARD_TRIES)
    for code in completed(TESTS / "data" / "rootless.txt"):
        if code.length >= 36:
            frames_of(f"dimension {code.length}, kissing {Lattice(code).kissing}", [code] * _HARD_TRIES)


def genus() -> None:
    heading("all lattices of dimension", "classes", "time")
    for n in 20, 25:
        remembered.clear()
        start, graph = cpu(), unimodular_lattices(n)
        row(n, len(graph) if graph.graph["complete"] else "incomplete", seconds(cpu() - start))


def main() -> None:
    parts = {"pari": against_pari, "keys": keys, "kissing": kissing_numbers}
    parts |= {"frames": frames, "hard-frames": hard_frames, "genus": genus}
    if not parts.keys() >= set(sys.argv[1:]):
        raise SystemExit(__doc__)
    jit.compiling = True
    for code in next(read_codes(CODES / "c27.txt")), standard_code("K12"), standard_code("G24"):
        identify_lattice(code)  # compiles the kernels, or loads them
        next(Lattice(scrambled(code)).frames())
    for name in sys.argv[1:] or parts:
        parts[name]()
    print(f"\nPeak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3:.0f} MB.")


if __name__ == "__main__":
    main()
