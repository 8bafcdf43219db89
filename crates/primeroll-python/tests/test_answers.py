"""Every function against sympy."""

import builtins
import itertools

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import primeroll

TOP = 2**64
starts = st.one_of(
    st.integers(-50, 2000),
    st.integers(0, 2**40),
    st.integers(TOP - 1500, TOP + 1500),
    st.integers(0, 2**128 - 2000),
)
lengths = st.integers(-5, 1500)


def primes_in(start, stop):
    return [n for n in range(start, stop) if sympy.isprime(n)]


@given(starts, lengths)
def test_ranges(start, length):
    stop = start + length
    expected = primes_in(start, stop)
    assert list(primeroll.iter_primes(start, stop)) == expected
    assert list(primeroll.iter_primes(start, stop, reverse=True, threads=2)) == expected[::-1]
    assert primeroll.count(start, stop) == len(expected)
    assert primeroll.sum(start, stop) == builtins.sum(expected)
    records = []
    for after, prime in itertools.pairwise(expected):
        if not records or prime - after > records[-1][0]:
            records.append((prime - after, after))
    assert primeroll.gaps(start, stop) == records
    if stop <= TOP:
        array = primeroll.primes(start, stop)
        assert (array.dtype, array.tolist()) == (np.uint64, expected)


@given(starts, lengths, st.sampled_from([(0, 2), (0, 6, 12), (0, 2, 4), (0,)]))
def test_patterns(start, length, pattern):
    stop = start + length
    primes = primes_in(start, stop)
    groups = [tuple(prime + offset for offset in pattern) for prime in primes]
    expected = [group for group in groups if set(group) <= set(primes)]
    assert list(primeroll.iter_primes(start, stop, pattern=pattern)) == expected
    assert primeroll.count(start, stop, pattern=pattern) == len(expected)
    if stop <= TOP:
        array = primeroll.primes(start, stop, pattern=pattern)
        assert array.shape == (len(expected), len(pattern))
        assert [tuple(row) for row in array.tolist()] == expected


@given(starts, lengths, st.integers(1, 40), st.integers(-60, 60))
def test_progressions(start, length, mod, residue):
    expected = [prime for prime in primes_in(start, start + length) if prime % mod == residue % mod]
    assert list(primeroll.iter_primes(start, start + length, mod=mod, residue=residue)) == expected


@pytest.mark.parametrize(
    "forms", [[(1, 0), (2, 1)], [(1, 0), (-1, 1000)], [(6, -1), (0, 5)], [(2**60, 1), (1, 1)], [(1, 0)]]
)
@pytest.mark.parametrize("span", [(-5, 3000), (2**64 - 2000, 2**64 + 2000)])
def test_forms(forms, span):
    members = {n: tuple(a * n + b for a, b in forms) for n in range(max(span[0], 0), span[1])}
    expected = {n: group for n, group in members.items() if all(map(sympy.isprime, group))}
    rows = [list(group) for group in expected.values()]
    assert list(primeroll.iter_primes(*span, forms=forms)) == list(expected.values())
    assert primeroll.count(*span, forms=forms) == len(expected)
    assert primeroll.sum(*span, forms=forms) == builtins.sum(expected)
    for dtype in [object, None] if max(span[1], *members[span[1] - 1]) < TOP else [object]:
        keywords = {"forms": forms, "dtype": dtype}
        assert primeroll.primes(*span, **keywords).tolist() == rows
        assert [row for chunk in primeroll.prime_chunks(*span, **keywords) for row in chunk.tolist()] == rows
        assert primeroll.map_reduce(np.ndarray.tolist, list.__add__, *span, **keywords) == rows


@given(starts, st.integers(51, 1500), st.integers(20, 2000))
def test_tables(start, length, step):
    stop = start + length
    primes = primes_in(start, stop)
    gaps = [(prime - after, after) for after, prime in itertools.pairwise(primes)]
    firsts, lengths = dict(reversed(gaps)), [gap for gap, _ in gaps]
    assert primeroll.gap_table(start, stop) == [(gap, lengths.count(gap), firsts[gap]) for gap in sorted(firsts)]
    places = [x for x in range(max(start, 0), stop) if (x > 0 and x % step == 0) or x == stop - 1]
    rows = [(x, [prime for prime in primes if prime <= x]) for x in places]
    assert primeroll.count(start, stop, every=step) == [(x, len(below)) for x, below in rows]
    assert primeroll.sum(start, stop, every=step) == [(x, builtins.sum(below)) for x, below in rows]


@given(starts, lengths, st.integers(1, 60))
def test_counts_by_residue(start, length, mod):
    residues = [prime % mod for prime in primes_in(start, start + length)]
    expected = [(a, residues.count(a)) for a in range(mod) if a in residues or sympy.gcd(a, mod) == 1]
    assert list(primeroll.count_by_residue(start, start + length, mod=mod).items()) == expected


def test_a_progression_may_be_wide():
    expected = [n for n in range(2**68 - 1, 10**23, 2**68) if sympy.isprime(n)]
    assert list(primeroll.iter_primes(0, 10**23, mod=2**68, residue=-1)) == expected != []
    assert primeroll.count(10**23, mod=2**68, residue=-1 - 2**200) == len(expected)


@given(starts, lengths, st.sampled_from([{}, {"tuplet": 2}, {"mod": 4, "residue": 3}]), st.integers(1, 4))
def test_shards_and_chunks_make_up_the_whole(start, length, selection, count):
    span, shards = (start, start + length), [(index, count) for index in range(count)]
    expected = primeroll.primes(*span, dtype=object, **selection).tolist()
    assert expected == np.array(list(primeroll.iter_primes(*span, **selection)), dtype=object).tolist()
    parts = [primeroll.primes(*span, dtype=object, shard=shard, **selection).tolist() for shard in shards]
    assert builtins.sum(parts, []) == expected
    for part, shard in zip(parts, shards, strict=True):
        keywords = {"shard": shard, "probable": True, **selection}
        assert primeroll.count(*span, **keywords) == len(list(primeroll.iter_primes(*span, **keywords))) == len(part)
        assert [
            row for chunk in primeroll.prime_chunks(*span, dtype=object, **keywords) for row in chunk.tolist()
        ] == part
        assert primeroll.map_reduce(np.ndarray.tolist, list.__add__, *span, dtype=object, **keywords) == part


@pytest.mark.parametrize("dtype", ["int8", "uint8", np.int32, int, "uint64", object])
def test_arrays_of_primes_take_a_type(dtype):
    for array in primeroll.primes(128, dtype=dtype), primeroll.first_primes(31, dtype=dtype):
        assert (array.dtype, array.tolist()) == (np.dtype(dtype), primes_in(0, 128))
    assert primeroll.first_primes(0, dtype=dtype).shape == (0,)


@given(st.integers(-5, 10**9), st.integers(0, 300), st.integers(0, 1000))
def test_smooth_numbers(start, length, bound):
    span = (start, start + length)
    expected = [n for n in range(max(start, 1), span[1]) if all(prime <= bound for prime in sympy.factorint(n))]
    assert primeroll.smooth_numbers(*span, smooth=bound).tolist() == expected
    assert (
        primeroll.count(*span, smooth=bound)
        == primeroll.map_reduce(len, int.__add__, *span, smooth=bound)
        == len(expected)
    )
    assert primeroll.sum(*span, smooth=bound) == builtins.sum(expected)


def test_sparse_smooth_numbers():
    assert primeroll.smooth_numbers(2**128, smooth=2, dtype=object).tolist() == [2**k for k in range(128)]
    assert primeroll.gaps(17, smooth=2) == [(1, 1), (2, 2), (4, 4), (8, 8)]


@given(starts)
def test_single_numbers(n):
    assert primeroll.is_prime(n) is bool(sympy.isprime(n))
    assert primeroll.next_prime(n) == sympy.nextprime(n)
    assert primeroll.nth_prime(3, after=n) == sympy.nextprime(n, 3)
    if n > 2:
        assert primeroll.prev_prime(n) == sympy.prevprime(n)


@given(st.lists(st.integers(1, 2**40), max_size=3))
def test_factor(parts):
    expected = {}
    for part in parts:
        for prime, exponent in sympy.factorint(part).items():
            expected[prime] = expected.get(prime, 0) + exponent
    assert list(primeroll.factor(int(sympy.prod(parts))).items()) == sorted(expected.items())


@given(st.integers(-3, 10**6))
def test_counting_from_zero(x):
    assert primeroll.prime_pi(x) == sympy.primepi(x)
    assert primeroll.count(x) == sympy.primepi(x - 1)


@pytest.mark.parametrize("start", [-2, 10**12, TOP - 20])
@pytest.mark.parametrize("threads", [None, 2])
def test_factorizations(start, threads):
    expected = [(n, sympy.factorint(n)) for n in range(max(start, 1), start + 40)]
    assert list(primeroll.factorizations(start, start + 40, threads=threads)) == expected


@pytest.mark.parametrize("threads", [1, 3])
def test_long_arrays(threads):
    primes = primeroll.primes(10**8, threads=threads)
    assert (len(primes), int(primes.sum())) == (5_761_455, 279_209_790_387_276)
    assert (primes[1:] > primes[:-1]).all() and primes.flags.owndata
    triplets = primeroll.primes(10**7, tuplet=3, threads=threads)
    assert triplets.shape == (17_220, 3) and primeroll.is_prime(triplets).all()


@pytest.mark.parametrize("dtype", ["i1", "u1", "i2", ">u2", "i4", "u4", "i8", ">i8", "u8"])
def test_is_prime_on_any_integer_array(dtype):
    limits = np.iinfo(dtype)
    values = [limits.min + k for k in range(60)] + list(range(60)) + [limits.max - k for k in range(60)]
    array = np.array(values, dtype=dtype).reshape(3, 6, 10)
    for view in [array, array.T, array[::-1, 1::2, ::-3], array[:0], array[1, 0, 2, ...]]:
        answers = primeroll.is_prime(view)
        assert (answers.dtype, answers.shape) == (np.bool_, view.shape)
        assert answers.ravel().tolist() == [sympy.isprime(int(n)) for n in view.ravel()]


def test_is_prime_across_chunks():
    numbers = np.arange(-100_000, 200_000).reshape(3, -1).T
    assert np.sort(numbers[primeroll.is_prime(numbers)]).tolist() == list(sympy.primerange(200_000))


def test_is_prime_keeps_a_mask():
    array = np.ma.array([[2, 3], [4, 5]], mask=[[False, True], [True, False]])
    answers = primeroll.is_prime(array)
    assert answers.tolist() == [[True, None], [None, True]]
    assert array.data[answers].tolist() == array.data[answers.filled()].tolist() == [2, 5]
    answers[0, 0] = np.ma.masked
    assert array.count() == 2
    assert primeroll.is_prime(np.ma.array([4, 5])).tolist() == [False, True]
    assert primeroll.is_prime(np.ma.array(5, mask=True)).tolist() is None


def test_whatever_has_an_index_is_an_integer():
    assert primeroll.factor(np.array(12)) == primeroll.factor(type("Int", (int,), {})(12)) == {2: 2, 3: 1}
    assert primeroll.next_prime(True) == 2


def test_the_ends_of_the_types():
    assert primeroll.primes(TOP - 60, TOP).tolist() == [TOP - 59]
    assert list(primeroll.iter_primes(2**128 - 170)) == [2**128 - 159]
    assert primeroll.sum(2**128 - 200, 2**128) == 2 * 2**128 - 159 - 173
    assert primeroll.count(stop=np.int8(100)) == primeroll.count(1e2) == 25
    assert primeroll.is_prime(np.uint64(TOP - 59)) is True
    assert primeroll.is_prime(-(10**50)) is False
