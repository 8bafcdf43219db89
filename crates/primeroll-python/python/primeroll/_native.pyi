from collections.abc import Callable, Iterable, Iterator
from typing import Any, SupportsIndex, TypeAlias, overload

import numpy as np
from numpy.typing import NDArray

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
    "run_command",
    "sum",
]
__version__: str

_Integer: TypeAlias = SupportsIndex | float
_Progress: TypeAlias = Callable[[int, int], object] | Callable[[int], object]

def primes(
    start: _Integer | None = None,
    stop: _Integer | None = None,
    *,
    tuplet: SupportsIndex | None = None,
    pattern: Iterable[SupportsIndex] | None = None,
    mod: _Integer | None = None,
    residue: _Integer | None = None,
    threads: SupportsIndex | None = None,
    progress: _Progress | None = None,
) -> NDArray[np.uint64]: ...
@overload
def iter_primes(
    start: _Integer = ...,
    stop: _Integer | None = None,
    reverse: bool = False,
    *,
    tuplet: None = None,
    pattern: None = None,
    mod: _Integer | None = None,
    residue: _Integer | None = None,
    threads: SupportsIndex | None = None,
    progress: _Progress | None = None,
) -> Iterator[int]: ...
@overload
def iter_primes(
    start: _Integer = ...,
    stop: _Integer | None = None,
    reverse: bool = False,
    *,
    tuplet: SupportsIndex,
    pattern: None = None,
    mod: _Integer | None = None,
    residue: _Integer | None = None,
    threads: SupportsIndex | None = None,
    progress: _Progress | None = None,
) -> Iterator[tuple[int, ...]]: ...
@overload
def iter_primes(
    start: _Integer = ...,
    stop: _Integer | None = None,
    reverse: bool = False,
    *,
    tuplet: None = None,
    pattern: Iterable[SupportsIndex],
    mod: _Integer | None = None,
    residue: _Integer | None = None,
    threads: SupportsIndex | None = None,
    progress: _Progress | None = None,
) -> Iterator[tuple[int, ...]]: ...
def count(
    start: _Integer | None = None,
    stop: _Integer | None = None,
    *,
    tuplet: SupportsIndex | None = None,
    pattern: Iterable[SupportsIndex] | None = None,
    mod: _Integer | None = None,
    residue: _Integer | None = None,
    threads: SupportsIndex | None = None,
    progress: _Progress | None = None,
) -> int: ...
def sum(
    start: _Integer | None = None,
    stop: _Integer | None = None,
    *,
    tuplet: SupportsIndex | None = None,
    pattern: Iterable[SupportsIndex] | None = None,
    mod: _Integer | None = None,
    residue: _Integer | None = None,
    threads: SupportsIndex | None = None,
    progress: _Progress | None = None,
) -> int: ...
def gaps(
    start: _Integer | None = None,
    stop: _Integer | None = None,
    *,
    tuplet: SupportsIndex | None = None,
    pattern: Iterable[SupportsIndex] | None = None,
    mod: _Integer | None = None,
    residue: _Integer | None = None,
    threads: SupportsIndex | None = None,
    progress: _Progress | None = None,
) -> list[tuple[int, int]]: ...
def prime_pi(
    x: _Integer,
    *,
    threads: SupportsIndex | None = None,
    progress: _Progress | None = None,
) -> int: ...
def nth_prime(
    n: _Integer,
    after: _Integer = ...,
    *,
    threads: SupportsIndex | None = None,
    progress: _Progress | None = None,
) -> int: ...
def next_prime(n: _Integer) -> int: ...
def prev_prime(n: _Integer) -> int: ...
@overload
def is_prime(n: NDArray[np.integer[Any]]) -> NDArray[np.bool_]: ...  # type: ignore[overload-overlap]
@overload
def is_prime(n: _Integer) -> bool: ...
def factor(n: _Integer) -> dict[int, int]: ...
def factorizations(
    start: _Integer | None = None,
    stop: _Integer | None = None,
    *,
    threads: SupportsIndex | None = None,
    progress: _Progress | None = None,
) -> Iterator[tuple[int, dict[int, int]]]: ...
def run_command(arguments: list[str]) -> int: ...
