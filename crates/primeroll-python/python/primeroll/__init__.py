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

``primes``, ``iter_primes``, ``count``, ``sum`` and ``gaps`` also take one of these. A group of primes
counts when all its members are in range, and ``sum`` and ``gaps`` take its smallest member.

tuplet
    2 for twins, up to 6 for sextuplets.
pattern
    Ascending offsets from 0, such as ``(0, 2, 6, 8)``.
mod, residue
    Only the primes that are ``residue`` modulo ``mod``.
"""

from ._native import (
    __version__,
    count,
    factor,
    factorizations,
    gaps,
    is_prime,
    iter_primes,
    next_prime,
    nth_prime,
    prev_prime,
    prime_pi,
    primes,
    sum,
)

__all__ = [
    "__version__",
    "count",
    "factor",
    "factorizations",
    "gaps",
    "is_prime",
    "iter_primes",
    "next_prime",
    "nth_prime",
    "prev_prime",
    "prime_pi",
    "primes",
    "sum",
]
