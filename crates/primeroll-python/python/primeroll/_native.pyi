from collections.abc import Callable, Iterable, Iterator
from typing import Any, SupportsIndex, TypeAlias, TypedDict, overload

import numpy as np
from numpy.typing import NDArray
from typing_extensions import Unpack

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

class _Job(TypedDict, total=False):
    threads: SupportsIndex | None
    progress: _Progress | None

class _Ungrouped(_Job, total=False):
    mod: _Integer | None
    residue: _Integer | None

class _Keywords(_Ungrouped, total=False):
    tuplet: SupportsIndex | None
    pattern: Iterable[SupportsIndex] | None

def primes(
    start: _Integer | None = None, stop: _Integer | None = None, **keywords: Unpack[_Keywords]
) -> NDArray[np.uint64]: ...
@overload
def iter_primes(
    start: _Integer = ...,
    stop: _Integer | None = None,
    reverse: bool = False,
    *,
    tuplet: None = None,
    pattern: None = None,
    **keywords: Unpack[_Ungrouped],
) -> Iterator[int]: ...
@overload
def iter_primes(
    start: _Integer = ...,
    stop: _Integer | None = None,
    reverse: bool = False,
    *,
    tuplet: SupportsIndex,
    pattern: None = None,
    **keywords: Unpack[_Ungrouped],
) -> Iterator[tuple[int, ...]]: ...
@overload
def iter_primes(
    start: _Integer = ...,
    stop: _Integer | None = None,
    reverse: bool = False,
    *,
    tuplet: None = None,
    pattern: Iterable[SupportsIndex],
    **keywords: Unpack[_Ungrouped],
) -> Iterator[tuple[int, ...]]: ...
def count(start: _Integer | None = None, stop: _Integer | None = None, **keywords: Unpack[_Keywords]) -> int: ...
def sum(start: _Integer | None = None, stop: _Integer | None = None, **keywords: Unpack[_Keywords]) -> int: ...
def gaps(
    start: _Integer | None = None, stop: _Integer | None = None, **keywords: Unpack[_Keywords]
) -> list[tuple[int, int]]: ...
def prime_pi(x: _Integer, **keywords: Unpack[_Job]) -> int: ...
def nth_prime(n: _Integer, after: _Integer = ..., **keywords: Unpack[_Job]) -> int: ...
def next_prime(n: _Integer) -> int: ...
def prev_prime(n: _Integer) -> int: ...
@overload
def is_prime(n: np.ma.MaskedArray[Any, np.dtype[np.integer[Any]]]) -> np.ma.MaskedArray[Any, np.dtype[np.bool_]]: ...  # type: ignore[overload-overlap]
@overload
def is_prime(n: NDArray[np.integer[Any]]) -> NDArray[np.bool_]: ...  # type: ignore[overload-overlap]
@overload
def is_prime(n: _Integer) -> bool: ...
def factor(n: _Integer) -> dict[int, int]: ...
def factorizations(
    start: _Integer | None = None, stop: _Integer | None = None, **keywords: Unpack[_Job]
) -> Iterator[tuple[int, dict[int, int]]]: ...
def run_command(arguments: list[str]) -> int: ...
