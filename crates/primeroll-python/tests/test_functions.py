"""The calls that answer for one integer, or for each of a range or an array-like."""

import array
import bisect
import functools
import itertools
import math
import signal
import subprocess
import sys
import threading

import numpy as np
import pandas as pd
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import primeroll

factors = functools.cache(sympy.factorint)
DEFINITIONS = {
    "moebius": ("int8", lambda f: (-1) ** len(f) * all(e == 1 for e in f.values())),
    "liouville": ("int8", lambda f: (-1) ** sum(f.values())),
    "omega": ("int8", len),
    "big_omega": ("int8", lambda f: sum(f.values())),
    "is_square_free": ("bool", lambda f: all(e == 1 for e in f.values())),
    "totient": ("int64", lambda f: math.prod((p - 1) * p ** (e - 1) for p, e in f.items())),
    "divisor_count": ("int64", lambda f: math.prod(e + 1 for e in f.values())),
    "divisor_sum": ("int64", lambda f: math.prod((p ** (e + 1) - 1) // (p - 1) for p, e in f.items())),
    "smallest_prime_factor": ("int64", lambda f: min(f, default=1)),
    "largest_prime_factor": ("int64", lambda f: max(f, default=1)),
}
POINTWISE = [*DEFINITIONS, "is_prime", "next_prime", "prev_prime", "prime_pi", "mertens"]


def defined(name, n):
    return DEFINITIONS[name][1](factors(n)) if n else 0


@pytest.mark.parametrize("name", DEFINITIONS)
def test_a_function_is_its_definition(name):
    function, dtype = getattr(primeroll, name), DEFINITIONS[name][0]
    for numbers in range(3000), range(10**9 + 900, 10**9, -3), range(1, 10**12, 10**10 + 1), range(0):
        values = function(numbers)
        assert (values.dtype, values.tolist()) == (np.dtype(dtype), [defined(name, n) for n in numbers])
    huge = [0, 2**64 - 1, 2**64, 3**80, 2**127 - 1, 2**128 - 1]
    expected = [defined(name, n) for n in huge]
    assert [function(n) for n in huge] == function(huge, dtype=object).tolist() == expected
    assert [function(n, probable=True) for n in huge] == expected
    assert type(function(np.int8(6))) is (bool if dtype == "bool" else int)
    assert primeroll.sum(-5, 3000, of=name) == primeroll.sum(3000, of=function) == function(range(3000)).sum()


def test_a_range_may_cross_a_word():
    numbers = range(2**64 - 30, 2**64 + 30)
    assert primeroll.totient(numbers, dtype=object).tolist() == [primeroll.totient(n) for n in numbers]
    numbers = range(2**64 - 3000, 2**64 + 3000)
    assert primeroll.is_prime(numbers).tolist() == [primeroll.is_prime(n) for n in numbers]
    assert primeroll.next_prime(numbers).tolist() == [primeroll.next_prime(n) for n in numbers]
    top = range(2**128 - 1, 2**128 - 2000, -1)
    assert primeroll.prev_prime(top)[::50].tolist() == [primeroll.prev_prime(n) for n in top[::50]]


LIMIT = 3 * 10**6


@functools.cache
def table(name):
    """Each answer below LIMIT, by other means than those of scattered points."""
    primes, numbers = primeroll.primes(LIMIT + 100, dtype="int64"), np.arange(LIMIT)
    counts = np.searchsorted(primes, numbers, side="right")
    return {
        "is_prime": lambda: primes[counts - 1] == numbers,
        "next_prime": lambda: primes[counts],
        "prev_prime": lambda: primes[np.searchsorted(primes, numbers) - 1],
        "prime_pi": lambda: counts,
        "mertens": lambda: np.cumsum(primeroll.moebius(range(LIMIT)), dtype=np.int64),
        "totient": lambda: primeroll.totient(range(LIMIT)),
    }[name]()


clusters = st.tuples(
    st.integers(3, LIMIT), st.sampled_from([1, 2, 7, 30, 1000, 10**5]), st.sampled_from([1, 3, 100, 5000])
)


@pytest.mark.parametrize("name", ["is_prime", "next_prime", "prev_prime", "prime_pi", "mertens", "totient"])
@settings(max_examples=20)
@given(st.lists(clusters, min_size=1, max_size=4), st.sampled_from([1, 3]))
def test_points_of_any_density_and_order(name, clusters, threads):
    function = functools.partial(getattr(primeroll, name), threads=threads)
    ranges = [range(first, LIMIT, step)[:length] for first, step, length in clusters]
    numbers = np.array([*itertools.chain(*ranges), *ranges[0][:9]], dtype=np.int64)
    for points in ranges[0], ranges[0][::-1], numbers, np.sort(numbers), numbers[::-1].tolist():
        assert np.array_equal(function(points), table(name)[np.array(points, dtype=np.int64)])


def test_counts_far_apart_and_close_together():
    near = primeroll.primes(10**11, 10**11 + 3000).tolist()
    points = [10**10, *range(10**11 + 2999, 10**11, -7), -4, 10**10, 10**10 + 10**6]
    expected = [4_118_054_813 + bisect.bisect_right(near, x) for x in points[1:-3]]
    assert primeroll.prime_pi(points).tolist() == [455_052_511, *expected, 0, 455_052_511, 455_095_938]
    assert [primeroll.prime_pi(x) for x in range(-2, 33_000, 7)] == primeroll.prime_pi(range(-2, 33_000, 7)).tolist()
    assert primeroll.mertens([10**7, -1, 10**6]).tolist() == [1037, 0, 212]


@pytest.mark.parametrize("name", POINTWISE)
def test_an_answer_has_the_form_of_its_argument(name):
    function, numbers = getattr(primeroll, name), np.arange(3, 27).reshape(2, 3, 4)
    expected = np.array([function(n) for n in range(3, 27)]).reshape(2, 3, 4)
    for argument in numbers, numbers.astype(">u2"), numbers.astype(object), numbers.tolist():
        assert function(argument).tolist() == expected.tolist()
    assert function(numbers.T[::-1]).tolist() == expected.T[::-1].tolist()
    assert function((3, 4.0, np.uint64(5))).tolist() == function(array.array("i", [3, 4, 5])).tolist()
    assert function([]).shape == (0,) and function(numbers[:, :0]).shape == (2, 0, 4)
    assert function(np.array(3)) == function(3)

    assert function(np.ma.array([-1, 4], mask=[True, False])).tolist() == [None, function(4)]
    series = function(pd.Series([5, 4], index=["a", "b"], name="n"))
    assert (series.name, series.to_dict()) == ("n", {"a": function(5), "b": function(4)})
    assert function(pd.Series([None, 4], dtype="Int64")).dropna().to_dict() == {1: function(4)}

    for dtype in "int16", np.int32, object:
        answers = function(numbers, dtype=dtype)
        assert (answers.dtype, answers.tolist()) == (np.dtype(dtype), expected.tolist())


def test_negative_and_huge_integers():
    assert primeroll.is_prime([-1, 2**63 + 29, 2**127 - 1, -(10**50)]).tolist() == [False, True, True, False]
    assert primeroll.next_prime([-1, 2**63]).tolist() == [2, 2**63 + 29]
    assert primeroll.next_prime(range(3, -6, -2)).tolist() == [5, 2, 2, 2, 2]
    assert primeroll.is_prime(range(-(10**50), 0, 10**49)).tolist() == [False] * 10
    assert primeroll.totient([2**64 - 59], dtype="uint64").tolist() == [2**64 - 60]
    assert primeroll.prime_pi(np.array([-5, 5], np.int8)).tolist() == [0, 3]


def test_only_the_values_that_are_asked_for_must_fit():
    evens = np.tile(np.arange(510, 0, -2), 40)
    assert primeroll.totient(evens, dtype="uint8").tolist() == primeroll.totient(evens).tolist()


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        ("totient([2**64])", OverflowError, "dtype="),
        ("totient(range(300), dtype='uint8')", OverflowError, "257.*dtype="),
        ("divisor_sum([2**128 - 1])", OverflowError, "dtype="),
        ("moebius([2], dtype='uint8')", OverflowError, "dtype="),
        ("moebius(2, dtype='uint8')", OverflowError, "dtype="),
        ("next_prime([2**63], dtype='int64')", OverflowError, "dtype="),
        ("is_prime([2**128])", OverflowError, "128"),
        ("is_prime(range(2**128 - 1, 2**128 + 1))", OverflowError, "128"),
        ("totient(range(10**15))", MemoryError, "bytes"),
        ("totient(range(10**30), dtype=object)", MemoryError, "no array"),
        ("is_prime(range(10**50))", MemoryError, "no array"),
        ("totient(np.broadcast_to(5, 10**15))", MemoryError, "bytes"),
        ("li(range(10**15))", MemoryError, "bytes"),
        ("totient(-1)", ValueError, "negative"),
        ("totient([-1])", ValueError, "negative"),
        ("totient(range(-1, 9))", ValueError, "negative"),
        ("totient(np.arange(-1, 9))", ValueError, "negative"),
        ("totient([1.5])", ValueError, "whole"),
        ("prev_prime(range(10**5))", ValueError, "no prime"),
        ("next_prime([2**128 - 1])", ValueError, "above"),
        ("prime_pi([9], check=True)", ValueError, "one result"),
        ("prime_pi([9, 10**25])", ValueError, "1e24"),
        ("divisors(0)", ValueError, "from 1"),
        ("totient('9')", TypeError, "not str"),
        ("totient({9})", TypeError, "not set"),
        ("totient([None])", TypeError, "not NoneType"),
        ("totient(np.ones(2))", TypeError, "float64"),
        ("totient([9], dtype=bool)", TypeError, "bool"),
        ("totient([9], dtype='>i4')", TypeError, "native"),
        ("totient([9], state='run')", TypeError, "one result"),
        ("factor(9, threads=2)", TypeError, "one thread"),
        ("li('9')", TypeError, "not str"),
        ("li([None])", TypeError, "NoneType"),
        ("li(np.array([1j]))", TypeError, "complex"),
    ],
)
def test_errors_name_their_cause(call, error, cause):
    with pytest.raises(error, match=cause):
        eval(f"primeroll.{call}", {"primeroll": primeroll, "np": np})


@pytest.mark.parametrize("name", ["totient", "next_prime", "prime_pi", "mertens"])
@pytest.mark.parametrize("points", [range(10**5), range(0, 10**5, 3), range(0, 10**6, 10**5), [7, 3, 5] * 1000])
def test_progress_is_in_points(name, points):
    increases = []
    getattr(primeroll, name)(points, progress=increases.append)
    assert sum(increases) == len(points)


def test_ctrl_c_ends_a_long_list():
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        primeroll.moebius(range(2**127, 2**128, 2**100 + 1))


@given(st.integers(1, 10**12))
def test_divisors(n):
    assert primeroll.divisors(n) == sympy.divisors(n)


def test_estimates():
    assert primeroll.li(10**30) == pytest.approx(float(sympy.li(10**30)), rel=1e-13)
    assert primeroll.li([[2, 2.5], [10**30, 0]]).tolist() == [
        [primeroll.li(2), primeroll.li(2.5)],
        [primeroll.li(1e30), 0],
    ]
    assert primeroll.riemann_r(range(1, 10**4))[::99].tolist() == [primeroll.riemann_r(x) for x in range(1, 10**4, 99)]
    assert primeroll.li(pd.Series([2.0], index=["a"])).to_dict() == {"a": primeroll.li(2)}
    assert primeroll.li(np.float32(2)) == primeroll.li(2)
    assert math.isnan(primeroll.li(-1))


# It prints how far the peak of memory rises during a call, in bytes.
PEAK = """
import operator, numpy, primeroll

def peak_bytes():
    return 1024 * int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])

before = peak_bytes()
primeroll.{call}
print(peak_bytes() - before)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
@pytest.mark.parametrize(
    ("call", "most"),
    [("totient(range(10**7), threads=1)", 1.15 * 8e7), ("map_reduce(len, operator.add, 4 * 10**8, threads=2)", 5e7)],
)
def test_memory_is_bounded(call, most):
    assert int(subprocess.check_output([sys.executable, "-c", PEAK.format(call=call)])) < most
