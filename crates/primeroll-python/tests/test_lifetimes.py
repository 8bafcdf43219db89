"""Objects are freed when they should be, and the interpreter may exit at any time."""

import gc
import subprocess
import sys
import time
import tracemalloc
import warnings
import weakref

import numpy as np
import pytest

import primeroll

# A daemon thread stays in `linger`, and keeps asking for the interpreter lock while the main thread is slow to exit.
EXITING = """
import sys, threading, time, types
from contextlib import suppress
import primeroll

entered = threading.Event()

def linger(*arguments):
    entered.set()
    while True:
        time.sleep(0.001)

def having(method):
    return type("Lingering", (), {{"__call__": lambda self, more: None, method: linger}})()

def hook_imports():
    sys.meta_path.insert(0, types.SimpleNamespace(find_spec=linger))

class SlowExit:
    def __del__(self, sleep=time.sleep):
        sleep(0.2)

def work():
    {call}

sys.modules["slow_exit"] = SlowExit()
threading.Thread(target=work, daemon=True).start()
assert entered.wait(120)
"""


@pytest.mark.parametrize(
    "call",
    [
        "primeroll.count(10**16, tuplet=2, progress=linger)",
        "primeroll.primes(10**7, progress=linger)",
        "next(primeroll.iter_primes(progress=linger))",
        "next(primeroll.factorizations(99, progress=linger))",
        "primeroll.is_prime(having('__index__'))",
        "primeroll.count(99, threads=having('__index__'))",
        "primeroll.count(99, pattern=iter(linger, None))",
        "primeroll.count(99, progress=having('__getattr__'))",
        "primeroll.count(99, progress=lambda more: having('__del__'))",
        "primeroll.iter_primes(progress=having('__del__'))",
        "hook_imports(); primeroll.primes(99)",
        "import numpy; numpy.asarray = linger; primeroll.is_prime(numpy.arange(9))",
        "with suppress(ZeroDivisionError): primeroll.primes(5 * 10**8, progress=lambda more: (entered.set(), 1 / 0))",
        "entered.set(); primeroll.count(10**16, tuplet=2)",
        "primeroll.map_reduce(linger, max, 10**9)",
        "primeroll.map_reduce(len, linger, 10**9)",
        "primeroll.map_reduce(lambda primes: having('__del__'), lambda lower, upper: lower, 10**9)",
        "primeroll.map_reduce(lambda primes: entered.set(), lambda lower, upper: None, 10**16)",
        "entered.set(); any(prime < 0 for prime in primeroll.iter_primes())",
    ],
)
def test_exit_while_a_daemon_thread_is_in_a_call(call):
    command = [sys.executable, "-Wignore:The global interpreter lock", "-c", EXITING.format(call=call)]
    ended = subprocess.run(command, capture_output=True, timeout=300)
    assert (ended.returncode, ended.stderr) == (0, b"")


def test_an_array_is_freed_with_its_last_reference():
    for _ in range(50):
        array = weakref.ref(primeroll.primes(3 * 10**6))
        assert array() is None


@pytest.fixture
def traced_bytes():
    tracemalloc.start()
    yield tracemalloc.get_traced_memory
    tracemalloc.stop()


def test_the_array_of_a_failed_call_is_freed(traced_bytes):
    with pytest.raises(ZeroDivisionError):
        primeroll.primes(5 * 10**8, threads=1, progress=lambda more: 1 / 0)
    # The work stops behind the exception.
    deadline = time.monotonic() + 60
    while traced_bytes()[0] >= 10**7 and time.monotonic() < deadline:
        time.sleep(0.01)
    now, peak = traced_bytes()
    assert now < 10**7 and peak > 10**8


def test_an_array_keeps_no_spare_room(traced_bytes):
    array = primeroll.primes(10**8)
    now, peak = traced_bytes()
    assert array.flags.owndata and now < array.nbytes + 10_000 < peak


# NumPy 2.5 traces a shrinking array twice for a moment, so this asks the system.
PEAK_OVER_SIZE = """
import numpy, primeroll

def peak_bytes():
    return 1024 * int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])

before = peak_bytes()
size = primeroll.primes(2 * 10**8, threads=1).nbytes
print((peak_bytes() - before) / size)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_an_array_is_not_copied():
    assert 0.9 < float(subprocess.check_output([sys.executable, "-c", PEAK_OVER_SIZE])) < 1.3


def test_arrays_do_without_the_deprecated_resize(monkeypatch):
    class Strict(np.ndarray):
        def resize(self, *arguments, **keywords):
            raise DeprecationWarning

    monkeypatch.setattr(np, "zeros", Strict)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        array = primeroll.primes(10)
    assert (type(array), array.tolist()) == (Strict, [2, 3, 5, 7])


@pytest.mark.parametrize(
    "make",
    [
        lambda progress: primeroll.iter_primes(progress=progress),
        lambda progress: primeroll.iter_primes(tuplet=2, progress=progress),
        lambda progress: primeroll.factorizations(99, progress=progress),
        lambda progress: map(min, primeroll.prime_chunks(10**6, progress=progress)),
    ],
)
def test_an_iterator_whose_callback_refers_to_its_owner_is_collected(make):
    class Owner:
        def progress(self, more):
            gc.collect(0)

    owner = Owner()
    owner.iterator = make(owner.progress)
    first = next(owner.iterator)
    gc.collect()
    assert next(owner.iterator) > first
    owner = weakref.ref(owner)
    gc.collect()
    assert owner() is None
