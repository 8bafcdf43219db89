"""State, shards, merging, and the caller's own reductions."""

import collections
import json
import math
import operator
import os
import pathlib
import pickle
import signal
import struct
import subprocess
import sys
import threading
import time

import numpy as np
import pytest

import primeroll

STOP = 10**8
PRIMES_BELOW_STOP = 5_761_455


def command(*arguments):
    return subprocess.check_output([sys.executable, "-m", "primeroll", *map(str, arguments)], text=True)


def ends(primes):
    """A result whose merge does not commute."""
    return [int(primes[0]), int(primes[-1]), len(primes)]


def join_ends(lower, upper):
    assert primeroll.next_prime(lower[1]) == upper[0]
    return [lower[0], upper[1], lower[2] + upper[2]]


ALL_ENDS = [2, primeroll.prev_prime(STOP), PRIMES_BELOW_STOP]


@pytest.mark.parametrize(
    ("call", "keywords", "flags"),
    [
        ("count", {}, []),
        ("count", {"smooth": 100}, ["--smooth", 100]),
        ("sum", {"mod": 10, "residue": -3}, ["--mod", 10, "--residue", 7]),
        ("sum", {"of": "moebius"}, ["--of", "moebius"]),
        ("gaps", {"tuplet": 2}, ["--tuplet", 2]),
    ],
)
def test_the_shell_and_python_share_a_directory(tmp_path, call, keywords, flags):
    function = getattr(primeroll, call)
    command(call, 10**6 - 1, *flags, "--state", tmp_path, "--shard", "1/3")
    function(10**6, state=tmp_path, shard=(0, 3), check=True, **keywords)
    with pytest.raises(ValueError, match="shard 2 of 3 is missing"):
        primeroll.merge(tmp_path)
    function(10**6, state=str(tmp_path), shard=(2, 3), save_every=0.5, **keywords)
    assert primeroll.merge(tmp_path) == function(10**6, **keywords)
    assert command("merge", tmp_path) == command(call, 10**6 - 1, *flags)


@pytest.mark.parametrize(
    ("call", "keywords"),
    [
        ("gap_table", {}),
        ("count", {"every": 7000, "forms": [(1, 0), (2, 1)]}),
        ("sum", {"every": 7000}),
        ("sum", {"every": 7000, "of": "liouville"}),
        ("count_by_residue", {"mod": 30, "tuplet": 2}),
        ("count_by_residue", {"mod": 4, "every": 7000}),
        ("mertens", {}),
        ("prime_pi", {}),
    ],
)
def test_a_merge_gives_what_the_call_would_have(tmp_path, call, keywords):
    function = getattr(primeroll, call)
    for index in range(3):
        function(10**5, state=tmp_path, shard=(index, 3), check=True, **keywords)
    assert primeroll.merge(tmp_path) == function(10**5, **keywords)


@pytest.mark.parametrize("exception", [KeyboardInterrupt, ZeroDivisionError])
def test_an_exception_waits_for_the_save(tmp_path, exception):
    signal.signal(signal.SIGINT, signal.default_int_handler)
    reports = []

    def progress(done, total):
        reports.append(done)
        if len(reports) == 5:
            signal.raise_signal(signal.SIGINT) if exception is KeyboardInterrupt else 1 / 0

    def first_report(done, total):
        raise StopIteration(done)

    job = {"mod": 4, "residue": 1, "state": tmp_path, "save_every": 1000, "threads": 1}
    with pytest.raises(exception):
        primeroll.sum(10**15, progress=progress, **job)
    saved = {path: path.read_bytes() for path in tmp_path.glob("*.json")}
    time.sleep(0.1)
    assert {path: path.read_bytes() for path in tmp_path.glob("*.json")} == saved != {}
    with pytest.raises(StopIteration) as resumed:
        primeroll.sum(10**15, progress=first_report, **job)
    assert resumed.value.value >= reports[-1] > 0


def test_errors_of_state(tmp_path):
    with pytest.raises(FileNotFoundError):
        primeroll.merge(tmp_path)
    primeroll.count(100, state=tmp_path)
    (file,) = tmp_path.glob("*.json")
    with pytest.raises(ValueError, match="another job"):
        primeroll.sum(100, state=tmp_path)
    with pytest.raises(ValueError, match="only its directory"):
        primeroll.merge(tmp_path, max)
    with pytest.raises(OSError, match=file.name):
        primeroll.count(100, state=file / "below")
    file.write_text(file.read_text()[:-9])
    with pytest.raises(ValueError, match="damaged"):
        primeroll.merge(tmp_path)

    def again(primes=None):
        return primeroll.map_reduce(again, max, 100, name="again", state=tmp_path / "busy")

    with pytest.raises(BlockingIOError):
        again()


def test_a_lack_of_memory_is_a_warning():
    def stop(done, total):
        raise StopIteration

    with pytest.warns(RuntimeWarning, match="for want of memory"), pytest.raises(StopIteration):
        primeroll.count(10**15, memory_limit=1 << 20, progress=stop)


@pytest.mark.parametrize("threads", [1, 3])
def test_map_reduce_joins_in_order_on_the_callers_thread(threads):
    calls, increases = [], []

    def f(primes):
        calls.append(threading.get_ident())
        return ends(primes)

    assert primeroll.map_reduce(f, join_ends, STOP, threads=threads, progress=increases.append) == ALL_ENDS
    assert set(calls) == {threading.get_ident()} and len(calls) < 500 and sum(increases) == STOP


def test_results_need_not_be_json_without_state():
    residues = primeroll.map_reduce(lambda primes: np.bincount((primes % 4).astype(int), minlength=4), np.add, 10**7)
    assert residues.tolist() == [0, 332_180, 1, 332_398]


def test_chunks_are_bounded_and_can_be_pickled():
    chunks = primeroll.prime_chunks(STOP)
    first = [ends(next(chunks)) for _ in range(3)]
    parts = first + [ends(chunk) for chunk in pickle.loads(pickle.dumps(chunks))]
    assert max(part[2] for part in parts) < 2**22
    whole = parts[0]
    for part in parts[1:]:
        whole = join_ends(whole, part)
    assert whole == ALL_ENDS


@pytest.mark.parametrize(
    ("span", "expected"), [((24, 29), [[]]), ((5, 5), [[]]), ((24, 26), [[]]), ((20, 30), [[23], [29]])]
)
def test_only_a_job_with_no_primes_has_an_empty_array(tmp_path, span, expected):
    def f(primes):
        return [primes.tolist()]

    whole = primeroll.map_reduce(f, operator.add, *span)
    assert whole == [sum(expected, [])]
    for index in range(5):
        primeroll.map_reduce(f, operator.add, *span, name="lists", state=tmp_path, shard=(index, 5))
    assert primeroll.merge(tmp_path, operator.add) == expected


def test_map_reduce_is_merged_from_shards(tmp_path):
    for index in [2, 0, 1]:
        primeroll.map_reduce(ends, join_ends, STOP, name="ends", state=tmp_path, shard=(index, 3))
    assert primeroll.merge(tmp_path, join_ends) == ALL_ENDS
    with pytest.raises(ZeroDivisionError):
        primeroll.merge(tmp_path, lambda lower, upper: 1 / 0)
    with pytest.raises(ValueError, match='"ends"'):
        primeroll.merge(tmp_path)
    with pytest.raises(ValueError, match="another job"):
        primeroll.map_reduce(ends, join_ends, STOP, name="other", state=tmp_path, shard=(0, 3))


def saved_and_loaded(directory, result):
    primeroll.map_reduce(lambda primes: result, max, 100, name="constant", state=directory)
    return primeroll.merge(directory, max)


@pytest.mark.parametrize(
    "result",
    [
        None,
        [True, 1, 1.0, "1", -0.0, 0.1, math.inf, -math.inf, math.nan, 2**127, -(2**127), -(3**300), "é\0", [], ()],
        {"b": (1, [2]), "a": {3: None, (4, 5): {}, "$int": "6"}},
        json.loads("[" * 20 + "]" * 20),
    ],
)
def test_a_result_comes_back_exactly(tmp_path, result):
    assert repr(saved_and_loaded(tmp_path, result)) == repr(result)


def test_a_huge_int_and_the_bits_of_a_nan_come_back(tmp_path):
    huge, nan = saved_and_loaded(tmp_path, [7**10_000, -math.nan])
    assert huge == 7**10_000 and struct.pack("d", nan) == struct.pack("d", -math.nan)


@pytest.mark.parametrize("result", [np.uint64(1), [np.float64(1)], {1}, np.arange(2), collections.Counter()])
def test_any_other_result_fails_at_the_first_save(tmp_path, result):
    with pytest.raises(TypeError, match="Convert it"):
        primeroll.map_reduce(lambda primes: result, lambda lower, upper: lower, 10**16, name="x", state=tmp_path)


def test_a_result_that_holds_itself_is_refused(tmp_path):
    result = []
    result.append(result)
    with pytest.raises(ValueError, match="levels deep"):
        saved_and_loaded(tmp_path, result)


def test_a_check_compares_results():
    orders = iter([{"a": 1, "b": 2}, {"b": 2, "a": 1}, 1, 2])
    assert primeroll.map_reduce(lambda primes: next(orders), max, 100, check=True) == {"a": 1, "b": 2}
    with pytest.raises(RuntimeError, match="check failed"):
        primeroll.map_reduce(lambda primes: next(orders), max, 100, check=True)


@pytest.mark.parametrize("failing", ["f", "merge", "interrupt"])
def test_an_exception_in_the_callers_code_loses_no_saved_work(tmp_path, failing):
    signal.signal(signal.SIGINT, signal.default_int_handler)
    exception, seen, interrupts = LookupError(), [], []

    def f(primes):
        seen.append(len(primes))
        time.sleep(0.011)
        if failing == "f" and len(seen) == 12:
            raise exception
        return ends(primes)

    def merge(lower, upper):
        if failing == "merge" and len(seen) == 12:
            lower.clear()
            raise exception
        if failing == "interrupt" and len(seen) == 12 and not interrupts:
            interrupts.append(len(seen))
            signal.raise_signal(signal.SIGINT)
        return join_ends(lower, upper)

    job = {"name": "ends", "state": tmp_path, "save_every": 1000 if failing == "interrupt" else 0, "threads": 1}
    with pytest.raises((LookupError, KeyboardInterrupt)) as raised:
        primeroll.map_reduce(f, merge, STOP, **job)
    assert raised.type is KeyboardInterrupt if failing == "interrupt" else raised.value is exception
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    before, failing = sum(seen), None
    assert primeroll.map_reduce(f, merge, STOP, **job) == ALL_ENDS
    repeated = sum(seen) - PRIMES_BELOW_STOP
    assert repeated == 0 if raised.type is KeyboardInterrupt else repeated < before / 2


KILLED = """
import operator, os, signal, sys, time, primeroll

calls = 0

def f(twins):
    global calls
    calls += 1
    time.sleep(0.02)
    if calls == 2:
        os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))
    return int((2**60 // twins).sum())

print(primeroll.map_reduce(f, operator.add, 10**8, tuplet=2, name="brun", state=sys.argv[1], save_every=0, threads=1))
"""


def test_a_job_that_is_killed_gives_the_same_sum(tmp_path):
    killed = subprocess.run([sys.executable, "-c", KILLED, tmp_path], capture_output=True)
    assert killed.returncode != 0 and killed.stderr == b""
    seen = []

    def f(twins):
        seen.append(len(twins))
        return int((2**60 // twins).sum())

    resumed = primeroll.map_reduce(f, operator.add, 10**8, tuplet=2, name="brun", state=tmp_path)
    assert sum(seen) < 440_312
    assert resumed == primeroll.map_reduce(f, operator.add, 10**8, tuplet=2, threads=3)


def test_the_manuals_batch_script_finds_both_wieferich_primes(tmp_path):
    script = [sys.executable, pathlib.Path(__file__).parents[3] / "docs/wieferich.py", "20000", tmp_path]
    for index in range(16):
        subprocess.run(script, env={**os.environ, "SLURM_ARRAY_TASK_ID": str(index)}, check=True)
    assert subprocess.check_output(script, text=True) == "[1093, 3511]\n"
