"""Real processes: interrupted, killed, out of disk, side by side, and on a cluster."""

import os
import random
import resource
import signal
import time

import families
import plain
import psutil
import pytest
from distributed import LocalCluster

from z4codes import Catalogue, canonical_form, write_codes

DB = "z4codes.db"


def contents(path):
    return plain.sql(path, "SELECT * FROM codes ORDER BY key")


@pytest.fixture(scope="module")
def length_18(tmp_path_factory):
    with Catalogue(tmp_path_factory.mktemp("whole") / DB) as whole:
        whole.classify(18, jobs=2)
    return contents(whole.path)


def check_resumes(z4, length_18):
    assert z4.records("summary")[0]["complete"] is False
    assert plain.sql(DB, "SELECT complete FROM classifications") == [(0,)]
    done = "SELECT raise(ABORT, 'redone') FROM finished_residues WHERE residue = NEW.residue"
    plain.sql(DB, f"CREATE TRIGGER no_redoing BEFORE INSERT ON finished_residues BEGIN {done}; END")
    assert z4.records("classify", 18)[0]["complete"] and contents(DB) == length_18


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_classify_resumes_after_a_signal(number, z4, length_18):
    run = z4.start("classify", 18, "--jobs", 2)
    z4.wait_for(lambda: plain.stored(DB) > 300, run)
    workers = psutil.Process(run.pid).children()
    run.send_signal(number)
    assert "Traceback" not in run.communicate()[1]  # this returns only once the workers have gone too
    assert workers and run.returncode == (130 if number == signal.SIGINT else -9)
    check_resumes(z4, length_18)


def test_classify_resumes_after_a_full_disk(z4, length_18):
    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1_000_000, 1_000_000))

    assert DB in z4("classify", 18, status=2, preexec_fn=small_disk).stderr
    check_resumes(z4, length_18)


def test_a_cluster_survives_a_killed_worker(z4, length_18):
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(**options, silence_logs=50) as cluster:
        run = z4.start("classify", 18, "--scheduler", cluster.scheduler_address)
        z4.wait_for(lambda: plain.stored(DB) > 100, run)
        os.kill(cluster.workers[0].pid, signal.SIGKILL)
        assert run.communicate() and run.returncode == 0
        search = ["search", "--length", 27, "--count", 20, "--db", "search.db"]
        assert z4.records(*search, "--scheduler", cluster.scheduler_address) == z4.records(*search)
        for structure in ("--automorphism-order 7", "--family bordered --best lee"):
            classify = ["classify", 16, *structure.split()]
            (record,) = z4.records(*classify, "--db", "far.db", "--scheduler", cluster.scheduler_address)
            assert record["complete"] and [record] == z4.records(*classify, "--db", "near.db")
    assert contents(DB) == length_18


def test_ctrl_c_ends_a_kernel_in_mid_loop(z4):
    # One call of one kernel walks the 2^32 words of this code.
    write_codes([plain.random_code(random.Random(0), 64, 0, 32)] * 50, "long.txt")
    run = z4.start("info", "long.txt")
    z4.wait_for(lambda: psutil.Process(run.pid).cpu_times().user > 2, run)
    run.send_signal(signal.SIGINT)
    assert "Traceback" not in run.communicate()[1] and run.returncode == 130


def test_an_interrupted_search_keeps_and_prints_its_hits(z4):
    with open("found.txt", "w") as out:
        run = z4.start("search", "--length", 30, "--seconds", 500, "--format", "jsonl", stdout=out)
        z4.wait_for(lambda: os.path.getsize("found.txt") > 50_000, run)
        run.send_signal(signal.SIGINT)
        run.communicate()
    with open("found.txt") as out:
        assert run.returncode == 130 and plain.stored(DB) >= len(out.readlines()) > 0


def random_file(name, seed, count):
    rng = random.Random(seed)
    codes = [families.random_self_dual(rng, 18) for _ in range(count)]
    write_codes(codes, name)
    return {canonical_form(code).key for code in codes}


def test_writers_side_by_side_with_a_reader(z4):
    keys = set().union(*(random_file(f"{i}.txt", i, 250) for i in range(3)))
    runs = [z4.start("add", f"{i}.txt", "--jobs", 1) for i in range(3)]
    sizes = []
    while any(run.poll() is None for run in runs):
        if os.path.exists(DB):
            with Catalogue(DB) as reader:
                sizes.append(len(list(reader.codes())))
        time.sleep(0.05)
    assert [(run.communicate() and run.returncode) for run in runs] == [0] * 3 and sizes == sorted(sizes) != []
    assert {key for (key,) in plain.sql(DB, "SELECT key FROM codes")} == keys and plain.stored(DB, "origins") == 750


def test_kill_9_during_add(z4):
    keys = random_file("many.txt", 0, 1500)
    run = z4.start("add", "many.txt")
    z4.wait_for(lambda: plain.stored(DB) > 200, run)
    run.kill()
    run.communicate()
    z4("verify")
    z4("add", "many.txt")
    assert plain.stored(DB) == len(keys)
