from collections.abc import Callable, Iterable, Iterator, Sequence
from os import PathLike
from typing import Any, Protocol, SupportsIndex, TypeAlias, TypedDict, TypeVar, overload, type_check_only

import numpy as np
from numpy.typing import DTypeLike, NDArray
from typing_extensions import Unpack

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
    "run_command",
    "smallest_prime_factor",
    "smooth_numbers",
    "sum",
    "totient",
]
__version__: str

_Integer: TypeAlias = SupportsIndex | float
_Progress: TypeAlias = Callable[[int, int], object] | Callable[[int], object]
_Path: TypeAlias = str | bytes | PathLike[str] | PathLike[bytes]
_Forms: TypeAlias = Iterable[Iterable[SupportsIndex]]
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

class _Groups(TypedDict, total=False):
    tuplet: SupportsIndex | None
    pattern: Iterable[SupportsIndex] | None
    forms: _Forms | None

class _Smooth(TypedDict, total=False):
    smooth: _Integer | None

class _Wanted(_Groups, _Progression): ...
class _OrSmooth(_Wanted, _Smooth): ...
class _Classified(_Groups, _Smooth, _LongJob): ...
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
    forms: None = None,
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
    forms: None = None,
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
    forms: None = None,
    **keywords: Unpack[_Ungrouped],
) -> Iterator[tuple[int, ...]]: ...
@overload
def iter_primes(
    start: _Integer = ...,
    stop: _Integer | None = None,
    reverse: bool = False,
    *,
    tuplet: None = None,
    pattern: None = None,
    forms: _Forms,
    **keywords: Unpack[_Ungrouped],
) -> Iterator[tuple[int, ...]]: ...
@overload
def count(
    start: _Integer | None = None, stop: _Integer | None = None, *, every: None = None, **keywords: Unpack[_Summary]
) -> int: ...
@overload
def count(
    start: _Integer | None = None, stop: _Integer | None = None, *, every: _Integer, **keywords: Unpack[_Summary]
) -> list[tuple[int, int]]: ...
@overload
def sum(
    start: _Integer | None = None,
    stop: _Integer | None = None,
    *,
    of: _FunctionName | None = None,
    every: None = None,
    **keywords: Unpack[_Summary],
) -> int: ...
@overload
def sum(
    start: _Integer | None = None,
    stop: _Integer | None = None,
    *,
    of: _FunctionName | None = None,
    every: _Integer,
    **keywords: Unpack[_Summary],
) -> list[tuple[int, int]]: ...
def gap_table(
    start: _Integer | None = None, stop: _Integer | None = None, **keywords: Unpack[_Summary]
) -> list[tuple[int, int, int]]: ...
@overload
def count_by_residue(
    start: _Integer | None = None,
    stop: _Integer | None = None,
    *,
    mod: _Integer,
    every: None = None,
    **keywords: Unpack[_Classified],
) -> dict[int, int]: ...
@overload
def count_by_residue(
    start: _Integer | None = None,
    stop: _Integer | None = None,
    *,
    mod: _Integer,
    every: _Integer,
    **keywords: Unpack[_Classified],
) -> list[tuple[int, dict[int, int]]]: ...
def gaps(
    start: _Integer | None = None, stop: _Integer | None = None, **keywords: Unpack[_Summary]
) -> list[tuple[int, int]]: ...
def nth_prime(n: _Integer, after: _Integer = ..., **keywords: Unpack[_CheckedJob]) -> int: ...

# A pandas Series, which gives another.
@type_check_only
class _Series(Protocol):
    def to_frame(self) -> Any: ...

_Masked: TypeAlias = np.ma.MaskedArray[Any, np.dtype[Any]]
_Many: TypeAlias = NDArray[Any] | Sequence[Any]
_One_co = TypeVar("_One_co", covariant=True)

# A call that gives one answer for an integer, and an array of them for many.
@type_check_only
class _Pointwise(Protocol[_One_co]):
    @overload
    def __call__(self, n: _Series, *, dtype: DTypeLike | None = None, **keywords: Unpack[_Job]) -> Any: ...
    @overload
    def __call__(self, n: _Masked, *, dtype: DTypeLike | None = None, **keywords: Unpack[_Job]) -> _Masked: ...
    @overload
    def __call__(self, n: _Many, *, dtype: DTypeLike | None = None, **keywords: Unpack[_Job]) -> NDArray[Any]: ...
    @overload
    def __call__(self, n: _Integer, *, dtype: DTypeLike | None = None, **keywords: Unpack[_Job]) -> _One_co: ...

is_prime: _Pointwise[bool]
next_prime: _Pointwise[int]
prev_prime: _Pointwise[int]
moebius: _Pointwise[int]
liouville: _Pointwise[int]
omega: _Pointwise[int]
big_omega: _Pointwise[int]
is_square_free: _Pointwise[bool]
totient: _Pointwise[int]
divisor_count: _Pointwise[int]
divisor_sum: _Pointwise[int]
smallest_prime_factor: _Pointwise[int]
largest_prime_factor: _Pointwise[int]

@overload
def prime_pi(x: _Series, *, dtype: DTypeLike | None = None, **keywords: Unpack[_LongJob]) -> Any: ...
@overload
def prime_pi(x: _Masked, *, dtype: DTypeLike | None = None, **keywords: Unpack[_LongJob]) -> _Masked: ...  # type: ignore[overload-overlap]
@overload
def prime_pi(x: _Many, *, dtype: DTypeLike | None = None, **keywords: Unpack[_LongJob]) -> NDArray[Any]: ...  # type: ignore[overload-overlap]
@overload
def prime_pi(x: _Integer, *, dtype: DTypeLike | None = None, **keywords: Unpack[_LongJob]) -> int: ...
@overload
def mertens(x: _Series, *, dtype: DTypeLike | None = None, **keywords: Unpack[_LongJob]) -> Any: ...
@overload
def mertens(x: _Masked, *, dtype: DTypeLike | None = None, **keywords: Unpack[_LongJob]) -> _Masked: ...  # type: ignore[overload-overlap]
@overload
def mertens(x: _Many, *, dtype: DTypeLike | None = None, **keywords: Unpack[_LongJob]) -> NDArray[Any]: ...  # type: ignore[overload-overlap]
@overload
def mertens(x: _Integer, *, dtype: DTypeLike | None = None, **keywords: Unpack[_LongJob]) -> int: ...
@overload
def li(x: _Series) -> Any: ...
@overload
def li(x: _Masked) -> _Masked: ...  # type: ignore[overload-overlap]
@overload
def li(x: _Many) -> NDArray[Any]: ...  # type: ignore[overload-overlap]
@overload
def li(x: _Integer) -> float: ...
@overload
def riemann_r(x: _Series) -> Any: ...
@overload
def riemann_r(x: _Masked) -> _Masked: ...  # type: ignore[overload-overlap]
@overload
def riemann_r(x: _Many) -> NDArray[Any]: ...  # type: ignore[overload-overlap]
@overload
def riemann_r(x: _Integer) -> float: ...
def factor(n: _Integer, *, probable: bool = False) -> dict[int, int]: ...
def divisors(n: _Integer, *, probable: bool = False) -> list[int]: ...
def factorizations(
    start: _Integer | None = None, stop: _Integer | None = None, **keywords: Unpack[_SharedJob]
) -> Iterator[tuple[int, dict[int, int]]]: ...
def run_command(arguments: list[str]) -> int: ...
