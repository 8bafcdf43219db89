from collections.abc import Callable, Iterable, Iterator
from os import PathLike
from typing import Any, SupportsIndex, TypeAlias, TypedDict, TypeVar, overload

import numpy as np
from numpy.typing import DTypeLike, NDArray
from typing_extensions import Unpack

__all__ = [
    "__version__",
    "count",
    "factor",
    "factorizations",
    "first_primes",
    "gaps",
    "is_prime",
    "iter_primes",
    "map_reduce",
    "merge",
    "next_prime",
    "nth_prime",
    "prev_prime",
    "prime_chunks",
    "prime_pi",
    "primes",
    "run_command",
    "smooth_numbers",
    "sum",
]
__version__: str

_Integer: TypeAlias = SupportsIndex | float
_Progress: TypeAlias = Callable[[int, int], object] | Callable[[int], object]
_Path: TypeAlias = str | bytes | PathLike[str] | PathLike[bytes]
_FunctionName: TypeAlias = str | Callable[..., object]
_Result = TypeVar("_Result")

class _Proof(TypedDict, total=False):
    probable: bool

class _Job(_Proof, total=False):
    threads: SupportsIndex | None
    progress: _Progress | None
    memory_limit: _Integer | None

class _CheckedJob(_Job, total=False):
    check: bool

class _SharedJob(_Job, total=False):
    shard: tuple[_Integer, _Integer] | list[int] | None

class _LongJob(_CheckedJob, _SharedJob, total=False):
    state: _Path | None
    save_every: float | None

class _Progression(TypedDict, total=False):
    mod: _Integer | None
    residue: _Integer | None

class _Wanted(_Progression, total=False):
    tuplet: SupportsIndex | None
    pattern: Iterable[SupportsIndex] | None

class _OrSmooth(_Wanted, total=False):
    smooth: _Integer | None

class _Ungrouped(_Progression, _SharedJob): ...
class _Listing(_Wanted, _SharedJob): ...
class _Chunks(_OrSmooth, _SharedJob): ...
class _Summary(_OrSmooth, _LongJob): ...

@overload
def primes(
    start: _Integer | None = None, stop: _Integer | None = None, *, dtype: None = None, **keywords: Unpack[_Listing]
) -> NDArray[np.uint64]: ...
@overload
def primes(
    start: _Integer | None = None, stop: _Integer | None = None, *, dtype: DTypeLike, **keywords: Unpack[_Listing]
) -> NDArray[Any]: ...
def first_primes(n: _Integer, *, dtype: DTypeLike | None = None, **keywords: Unpack[_Job]) -> NDArray[Any]: ...
def smooth_numbers(
    start: _Integer | None = None,
    stop: _Integer | None = None,
    *,
    smooth: _Integer,
    dtype: DTypeLike | None = None,
    **keywords: Unpack[_SharedJob],
) -> NDArray[Any]: ...
def prime_chunks(
    start: _Integer | None = None,
    stop: _Integer | None = None,
    *,
    dtype: DTypeLike | None = None,
    **keywords: Unpack[_Chunks],
) -> Iterator[NDArray[Any]]: ...
def map_reduce(
    f: Callable[[NDArray[Any]], _Result],
    merge: Callable[[_Result, _Result], _Result],
    start: _Integer | None = None,
    stop: _Integer | None = None,
    *,
    name: str | None = None,
    dtype: DTypeLike | None = None,
    **keywords: Unpack[_Summary],
) -> _Result: ...
def merge(directory: _Path, merge: Callable[[Any, Any], Any] | None = None) -> Any: ...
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
def count(start: _Integer | None = None, stop: _Integer | None = None, **keywords: Unpack[_Summary]) -> int: ...
def sum(
    start: _Integer | None = None,
    stop: _Integer | None = None,
    *,
    of: _FunctionName | None = None,
    **keywords: Unpack[_Summary],
) -> int: ...
def gaps(
    start: _Integer | None = None, stop: _Integer | None = None, **keywords: Unpack[_Summary]
) -> list[tuple[int, int]]: ...
def prime_pi(x: _Integer, **keywords: Unpack[_LongJob]) -> int: ...
def nth_prime(n: _Integer, after: _Integer = ..., **keywords: Unpack[_CheckedJob]) -> int: ...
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
    start: _Integer | None = None, stop: _Integer | None = None, **keywords: Unpack[_SharedJob]
) -> Iterator[tuple[int, dict[int, int]]]: ...
def run_command(arguments: list[str]) -> int: ...
