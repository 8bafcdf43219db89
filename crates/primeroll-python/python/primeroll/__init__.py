"""Count, list and factor primes up to 2**128, exactly.

A range is ``(stop)`` or ``(start, stop)``, and is half open, as ``range`` is.

>>> import primeroll
>>> primeroll.count(10**12)
37607912018
>>> primeroll.primes(90, 110)
array([ 97, 101, 103, 107, 109], dtype=uint64)

Every call over a range takes these:

threads
    The most threads to use. The default is all cores.
progress
    Called on the caller's thread as work is finished. A callable that takes two arguments gets
    ``(done, total)``. One that takes only one, such as a tqdm bar's ``update``, gets how many more
    integers are done.
memory_limit
    The most bytes to sieve with. An array that is returned does not count.
probable
    Above 2**64, stop at the Baillie-PSW test, and prove nothing.
shard
    ``(i, n)`` does only share ``i`` of ``n``, from 0.

A call with one result, such as ``count`` or ``map_reduce``, also takes these:

state, save_every
    A directory to save finished work in, and to go on from, and the seconds between saves (30).
    Ctrl-C saves too. ``merge`` joins the shards that saved there.
check
    Compute it again by other means, and raise ``RuntimeError`` unless the results agree.

With ``every=STEP``, a count or a sum gives a list of ``(x, result)``: the result up
to and including each positive multiple ``x`` of ``STEP`` in the range, and up to ``stop - 1``.

A call over the primes of a range takes one of these. A group of primes counts when all its members
are in range, and ``sum`` and ``gaps`` take its smallest member.

tuplet
    2 for twins, up to 6 for sextuplets.
pattern
    Ascending offsets from 0, such as ``(0, 2, 6, 8)``.
forms
    Pairs ``(a, b)``: each ``n`` of the range for which every ``a * n + b`` is prime. A list has the
    members, and ``sum`` and ``gaps`` take ``n``.
mod, residue
    Only the primes that are ``residue`` modulo ``mod``.
smooth
    In place of primes, the integers from 1 that have no prime factor above this.
"""

from ._native import (
    __version__,
    big_omega,
    count,
    count_by_residue,
    divisor_count,
    divisor_sum,
    divisors,
    factor,
    factorizations,
    first_primes,
    gap_table,
    gaps,
    is_prime,
    is_square_free,
    iter_primes,
    largest_prime_factor,
    li,
    liouville,
    map_reduce,
    merge,
    mertens,
    moebius,
    next_prime,
    nth_prime,
    omega,
    prev_prime,
    prime_chunks,
    prime_pi,
    primes,
    riemann_r,
    smallest_prime_factor,
    smooth_numbers,
    sum,
    totient,
)

__all__ = [
    "__version__",
    "big_omega",
    "count",
    "count_by_residue",
    "divisor_count",
    "divisor_sum",
    "divisors",
    "factor",
    "factorizations",
    "first_primes",
    "gap_table",
    "gaps",
    "is_prime",
    "is_square_free",
    "iter_primes",
    "largest_prime_factor",
    "li",
    "liouville",
    "map_reduce",
    "merge",
    "mertens",
    "moebius",
    "next_prime",
    "nth_prime",
    "omega",
    "prev_prime",
    "prime_chunks",
    "prime_pi",
    "primes",
    "riemann_r",
    "smallest_prime_factor",
    "smooth_numbers",
    "sum",
    "totient",
]
