"""Times one piece of work in Python: `python.py WORK ours|peer` prints the answer and the seconds."""

import importlib
import operator
import random
import resource
import sys
import time
from collections.abc import Callable

Work = Callable[[], int]

LARGEST_PRIME = 2**64 - 59
SMALL_ARGUMENTS = (100,) * 200_000


def random_words(count: int) -> list[int]:
    generator = random.Random(1)
    return [generator.getrandbits(64) for _ in range(count)]


def our_work(name: str) -> Work:
    import numpy

    import primeroll

    words = random_words(1_000_000 if name == "is-prime-array" else 20_000)
    array = numpy.array(words, dtype=numpy.uint64)

    def loop() -> int:
        last = 0
        for prime in primeroll.iter_primes(0, 10**8):
            last = prime
        return last

    def summing_loop() -> int:
        total = 0
        for prime in primeroll.iter_primes(0, 10**8):
            total += prime
        return total

    works: dict[str, Work] = {
        "array": lambda: len(primeroll.primes(10**9, threads=1)),
        "loop": loop,
        "summing-loop": summing_loop,
        "prime-pi": lambda: primeroll.prime_pi(10**15, threads=1),
        "is-prime-array": lambda: int(primeroll.is_prime(array).sum()),
        "is-prime": lambda: sum(map(primeroll.is_prime, [LARGEST_PRIME] * 200_000)),
        "factor": lambda: sum(len(primeroll.factor(word)) for word in words),
        "map-reduce": lambda: primeroll.map_reduce(len, operator.add, 10**9, threads=1),
        "totients": lambda: len(primeroll.totient(range(10**8), threads=1)),
        "few-totients": lambda: len(primeroll.totient(range(1, 10**7 + 1), threads=1)),
        "small-prime-pi": lambda: list(map(primeroll.prime_pi, SMALL_ARGUMENTS))[-1],
    }
    return works[name]


def peer_work(name: str) -> Work:
    import flint
    import gmpy2
    import primesieve

    words = random_words(1_000_000 if name == "is-prime-array" else 20_000)
    primesieve.set_num_threads(1)

    def loop() -> int:
        last = 0
        next_prime = primesieve.Iterator().next_prime
        while (prime := next_prime()) < 10**8:
            last = prime
        return last

    def summing_loop() -> int:
        total = 0
        next_prime = primesieve.Iterator().next_prime
        while (prime := next_prime()) < 10**8:
            total += prime
        return total

    works: dict[str, Work] = {
        "array": lambda: len(primesieve.primes(10**9)),
        "loop": loop,
        "summing-loop": summing_loop,
        "is-prime-array": lambda: sum([gmpy2.is_prime(word) for word in words]),
        "is-prime": lambda: sum(map(gmpy2.is_prime, [LARGEST_PRIME] * 200_000)),
        "factor": lambda: sum(len(flint.fmpz(word).factor()) for word in words),
    }
    return works[name]


def numpy_work() -> Work:
    import numpy

    return lambda: len(numpy.arange(10**8))


def sympy_work() -> Work:
    import sympy

    return lambda: int(list(map(sympy.primepi, SMALL_ARGUMENTS))[-1])


def import_work(module: str) -> Work:
    return lambda: int(importlib.import_module(module).__name__ == module)


def memory(name: str) -> None:
    """Prints the process's peak memory and the size that it is held to, in bytes. It needs Linux."""
    import primeroll

    if name == "map-reduce-memory":
        primeroll.map_reduce(len, operator.add, 10**11)
        size = 150 * 10**6
    elif name == "totients-memory":
        size = primeroll.totient(range(10**8), threads=1).nbytes
    else:
        size = primeroll.primes(10**9, threads=1).nbytes
    print(1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, size)


def main(name: str, side: str) -> None:
    if name.endswith("-memory"):
        return memory(name)
    if name == "import":
        work = import_work("primeroll" if side == "ours" else "numpy")
    elif side == "ours":
        work = our_work(name)
    elif name == "totients":
        work = numpy_work()
    elif name == "small-prime-pi":
        work = sympy_work()
    else:
        work = peer_work(name)
    began = time.perf_counter()
    answer = work()
    print(answer, time.perf_counter() - began)


if __name__ == "__main__":
    main(*sys.argv[1:])
