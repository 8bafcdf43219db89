"""Errors, progress, signals, processes, copies, the command and the manual."""

import copy
import doctest
import inspect
import io
import itertools
import multiprocessing
import pickle
import signal
import subprocess
import sys
import sysconfig
import threading
from pathlib import Path

import numpy as np
import pytest
import tqdm

import primeroll

CRATE = Path(__file__).parents[1]


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        ("count()", TypeError, "range"),
        ("count('9')", TypeError, "not str"),
        ("count(9, progress=1)", TypeError, "callable"),
        ("is_prime(np.ones(2))", TypeError, "float64"),
        ("factor(np.arange(9))", TypeError, "each element"),
        ("divisors(np.array([9]))", TypeError, "each element"),
        ("count(np.ma.arange(9))", TypeError, "each element"),
        ("prime_pi(np.ones((2, 2)))", TypeError, "float64"),
        ("nth_prime(np.arange(9))", TypeError, "each element"),
        ("count(9, thread=1)", TypeError, r"count\(\) got an unexpected keyword argument 'thread'"),
        ("prime_pi(9, tuplet=None)", TypeError, "unexpected keyword argument 'tuplet'"),
        ("count(1.5)", ValueError, "whole"),
        ("count(float('nan'))", ValueError, "whole"),
        ("count(1e18)", ValueError, r"10\*\*18"),
        ("count(9, threads=0)", ValueError, "at least 1"),
        ("count(9, tuplet=7)", ValueError, "2 to 6"),
        ("count(9, tuplet=2, pattern=[0, 2])", ValueError, "only one"),
        ("count(9, mod=4)", ValueError, "together"),
        ("count(9, mod=0, residue=0)", ValueError, "not be 0"),
        ("prime_pi(10**25)", ValueError, "1e24"),
        ("nth_prime(0)", ValueError, "from 1"),
        ("prev_prime(2)", ValueError, "no prime"),
        ("next_prime(2**128 - 159)", ValueError, "above"),
        ("factor(0)", ValueError, "from 1"),
        ("iter_primes(9, reverse=True)", ValueError, "stop"),
        ("is_prime(2**128)", OverflowError, "128"),
        ("count(2**128 + 1)", OverflowError, "128"),
        ("primes(2**64, 2**64 + 9)", OverflowError, "iter_primes"),
        ("primes(10**15)", MemoryError, "bytes"),
        ("primes(2**64)", MemoryError, "bytes"),
        ("primes(10**18, tuplet=2)", MemoryError, "bytes"),
        ("primes(2**70, dtype=object)", MemoryError, "no array"),
        ("first_primes(10**15)", MemoryError, "bytes"),
        ("smooth_numbers(10**18, smooth=10**9)", MemoryError, "bytes"),
        ("count(10**9, memory_limit=1)", MemoryError, "only 1 "),
        ("primes(200, dtype='int8')", OverflowError, "199 .*dtype="),
        ("prime_chunks(200, dtype='int8').__next__()", OverflowError, "199 .*dtype="),
        ("map_reduce(len, max, 2**64, 2**64 + 9)", OverflowError, "dtype=object"),
        ("count(9, mod=2**128, residue=1)", OverflowError, "128"),
        ("primes(9, dtype=float)", TypeError, "float64"),
        ("primes(9, state='run')", TypeError, "one result"),
        ("iter_primes(check=True)", TypeError, "one result"),
        ("nth_prime(9, shard=(0, 2))", TypeError, "not known"),
        ("primes(9, smooth=2)", TypeError, "smooth_numbers"),
        ("count(9, of='totient')", TypeError, "use sum"),
        ("count(9, forms=(2, 1))", TypeError, "pair"),
        ("count(9, forms=[(1, 2, 3)])", TypeError, "pair"),
        ("count(9, forms=[])", ValueError, "vary"),
        ("count(9, forms=[(1, 0)], tuplet=2)", ValueError, "only one"),
        ("count(9, forms=[(2**127, 1)])", OverflowError, "coefficients"),
        ("count(9, forms=[(2**126, 1)])", ValueError, "128"),
        ("iter_primes(0, 9, forms=[(2**126, 1)])", ValueError, "128"),
        ("primes(99, forms=[(2**64, 1)])", OverflowError, "dtype=object"),
        ("primes(199, forms=[(-1, 200)], dtype='int8')", OverflowError, "199 .*dtype="),
        ("count_by_residue(9, mod=0)", ValueError, "not be 0"),
        ("count_by_residue(9, mod=4, residue=1)", TypeError, "use count"),
        ("count(9, every=0)", ValueError, "at least 1"),
        ("gaps(9, every=2)", TypeError, "running totals"),
        ("count(9, shard=1)", TypeError, "pair"),
        ("count(9, check='no')", TypeError, "True or False"),
        ("count(9, state=3)", TypeError, "PathLike"),
        ("map_reduce(len, 0, 9)", TypeError, "merge must be callable"),
        ("map_reduce(0, max, 9)", TypeError, "f must be callable"),
        ("map_reduce(len, max, 9, state='run')", ValueError, "name"),
        ("count(9, shard=(2, 2))", ValueError, "no shard 2 of 2"),
        ("count(9, state='')", ValueError, "name"),
        ("count(9, save_every=1)", ValueError, "needs state"),
        ("count(9, state='run', save_every=-1)", ValueError, "seconds"),
        ("count(9, smooth=3, tuplet=2)", ValueError, "alone"),
        ("count(9, smooth=-3)", ValueError, "negative"),
        ("sum(9, of='phi')", ValueError, "totient"),
        ("sum(9, of='totient', smooth=3)", ValueError, "every integer"),
    ],
)
def test_errors_name_their_cause(call, error, cause):
    with pytest.raises(error, match=cause):
        eval(f"primeroll.{call}", {"primeroll": primeroll, "np": np})


JOB = "threads=None, progress=None, memory_limit=None, probable=False"
LONG_JOB = f"{JOB}, check=False, shard=None, state=None, save_every=None"
SELECTION = "tuplet=None, pattern=None, forms=None, mod=None, residue=None"
RANGE = "start=None, stop=None"
SIGNATURES = {
    "count": f"({RANGE}, *, every=None, {SELECTION}, smooth=None, {LONG_JOB})",
    **dict.fromkeys(["gaps", "gap_table"], f"({RANGE}, *, {SELECTION}, smooth=None, {LONG_JOB})"),
    "sum": f"({RANGE}, *, of=None, every=None, {SELECTION}, smooth=None, {LONG_JOB})",
    "primes": f"({RANGE}, *, {SELECTION}, dtype=None, {JOB}, shard=None)",
    "first_primes": f"(n, *, dtype=None, {JOB})",
    "prime_chunks": f"({RANGE}, *, {SELECTION}, smooth=None, dtype=None, {JOB}, shard=None)",
    "iter_primes": f"(start=0, stop=None, reverse=False, *, {SELECTION}, {JOB}, shard=None)",
    "factorizations": f"({RANGE}, *, {JOB}, shard=None)",
    **dict.fromkeys(["prime_pi", "mertens"], f"(x, *, dtype=None, {LONG_JOB})"),
    **dict.fromkeys(["is_prime", "next_prime", "prev_prime", "totient"], f"(n, *, dtype=None, {JOB})"),
    **dict.fromkeys(["factor", "divisors"], "(n, *, probable=False)"),
    "nth_prime": f"(n, after=0, *, {JOB}, check=False)",
}


@pytest.mark.parametrize("name", SIGNATURES)
def test_a_call_takes_the_keywords_of_its_signature(name):
    function = getattr(primeroll, name)
    signature = inspect.signature(function)
    assert str(signature) == SIGNATURES[name]
    keywords = {key: each.default for key, each in signature.parameters.items() if each.kind is each.KEYWORD_ONLY}
    given = dict(keywords)
    assert type(function(9, **given)) is type(function(9))
    assert given == keywords


def test_progress_takes_either_form():
    reports = []
    primeroll.count(10**9, tuplet=2, progress=lambda done, total: reports.append((done, total, threading.get_ident())))
    assert reports == sorted(reports) and reports[-1][0] == reports[-1][1]
    assert {report[2] for report in reports} == {threading.get_ident()}
    with tqdm.tqdm(total=10**7, file=io.StringIO()) as bar:
        primeroll.primes(10**7, progress=bar.update)
        assert bar.n == 10**7
    increases = []
    assert len(list(primeroll.iter_primes(0, 1000, progress=increases.append))) == 168
    assert sum(increases) == 1000


def test_an_exception_in_progress_ends_the_call():
    with pytest.raises(ZeroDivisionError):
        primeroll.count(10**16, tuplet=2, progress=lambda more: 1 / 0)


@pytest.mark.parametrize(
    "call",
    [
        lambda: primeroll.count(10**16, tuplet=2),
        lambda: primeroll.gaps(10**30, 10**31),
        lambda: next(primeroll.iter_primes(10**30, pattern=[0, 2, 6, 8, 12, 18, 20, 26, 30, 32, 36, 42, 48, 50, 56])),
    ],
)
def test_ctrl_c_ends_a_call_that_would_take_days(call):
    # A process that a script starts in the background ignores SIGINT, and Python then sets no handler.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # The timer's thread can only run if the call has released the interpreter lock.
    threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        call()


def work_on_threads(stop):
    return primeroll.count(stop, tuplet=2), len(primeroll.primes(stop)), primeroll.prime_pi(1000 * stop)


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="this system does not fork")
def test_a_forked_child_works_after_its_parent():
    expected = work_on_threads(10**8)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(work_on_threads, [10**8]).get(timeout=300) == expected


@pytest.mark.parametrize(
    "make",
    [
        lambda: primeroll.iter_primes(),
        lambda: primeroll.iter_primes(2**64 - 300),
        lambda: primeroll.iter_primes(0, 50, reverse=True),
        lambda: primeroll.iter_primes(0, 2000, reverse=True, tuplet=3),
        lambda: primeroll.iter_primes(10**20, mod=10, residue=7),
        lambda: primeroll.factorizations(30),
        lambda: primeroll.iter_primes(forms=[(1, 0), (2, 1)]),
        lambda: primeroll.iter_primes(0, 10**5, reverse=True, tuplet=2, shard=(1, 3), probable=True),
    ],
)
@pytest.mark.parametrize("taken", [0, 1, 5, 20, 1535, 1536, 1537, 3000])
def test_copies_go_on_from_the_same_place(make, taken):
    expected = list(itertools.islice(make(), taken, taken + 20))
    iterator = make()
    list(itertools.islice(iterator, taken))
    for each in [copy.copy(iterator), copy.deepcopy(iterator), pickle.loads(pickle.dumps(iterator)), iterator]:
        assert list(itertools.islice(each, 20)) == expected


@pytest.mark.parametrize("middle", [50_000, 2**63, 2**64])
@pytest.mark.parametrize("reverse", [False, True])
def test_a_loop_gives_every_prime_across_batches_and_word_sizes(middle, reverse):
    start, stop = middle - 50_000, middle + 50_000
    expected = [n for n in range(start, stop) if primeroll.is_prime(n)]
    assert list(primeroll.iter_primes(start, stop, reverse)) == (expected[::-1] if reverse else expected)


def test_an_iterator_goes_on_after_an_exception():
    failures = [ZeroDivisionError()]

    def progress(done, total):
        if done > 1000 and failures:
            raise failures.pop()

    found, iterator = [], primeroll.iter_primes(0, 10**5, progress=progress)
    with pytest.raises(ZeroDivisionError):
        found.extend(iterator)
    found.extend(iterator)
    assert found == primeroll.primes(10**5).tolist()


def test_numpy_is_imported_only_for_an_array():
    calls = "p.is_prime(7.0); p.count(99); p.totient(9); p.li(9); p.prime_pi(9)"
    program = f"import primeroll as p, sys; {calls}; print('numpy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "False\n"


@pytest.mark.skipif(not sysconfig.get_config_var("Py_GIL_DISABLED"), reason="this Python always has the lock")
def test_free_threaded_python_turns_the_lock_on():
    program = "import sys; before = sys._is_gil_enabled(); import primeroll; print(before, sys._is_gil_enabled())"
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "False True\n"


def test_the_command_is_installed():
    command = Path(sysconfig.get_path("scripts")) / "primeroll"
    assert subprocess.check_output([command, "count", "1e9"], text=True) == "50847534\n"
    assert subprocess.check_output([command, "--version"], text=True) == f"primeroll {primeroll.__version__}\n"
    failed = subprocess.run([command, "count", "9", "8"], capture_output=True, text=True)
    assert (failed.returncode, failed.stdout) == (2, "") and "above STOP" in failed.stderr


DOCSTRINGS = {name: getattr(primeroll, name).__doc__ for name in primeroll.__all__ if name != "__version__"}
PAGES = ["README.md", "../../README.md", "../../docs/python.md", "../../docs/recipes.md"]
MANUAL = {"primeroll": primeroll.__doc__, **DOCSTRINGS, **{page: (CRATE / page).read_text("utf-8") for page in PAGES}}


@pytest.mark.parametrize("name", MANUAL)
def test_examples_print_what_they_show(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = MANUAL[name].replace("```", "\n")
    examples = doctest.DocTestParser().get_doctest(text, {"primeroll": primeroll}, name, None, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert failed == 0 and attempted > 0
