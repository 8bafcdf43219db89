"""Arrays as arguments. The native module imports this, and so NumPy, when it is given the first."""

import sys
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import DTypeLike, NDArray

# Gives a flat array of answers the form of the argument.
Restore: TypeAlias = Callable[[NDArray[Any]], Any]


class Steps(NamedTuple):
    """A ``range`` in ascending order: how many of its integers are negative, and then the others."""

    negatives: int
    length: int
    first: int
    last: int
    step: int
    is_descending: bool


def name_of_dtype(dtype: DTypeLike) -> str:
    """NumPy's own name for a type, such as ``int64``. One of another byte order is spelled differently."""
    return str(np.dtype(dtype))


def convert_words(words: NDArray[np.uint64], dtype: str) -> NDArray[Any]:
    """``words`` as a ``dtype``, which holds them all. ``int64`` needs no copy."""
    return words.view(dtype) if dtype == "int64" else words.astype(dtype)


def flatten(
    argument: Any, new_words: Callable[[int], NDArray[np.uint64]]
) -> tuple[Steps | NDArray[np.uint64] | list[Any], bool, Restore]:
    """The integers of ``argument`` that no mask hides, whether a negative one has become 0, and the way back.

    An array that is returned is from ``new_words``, and nothing else refers to it.
    """
    if isinstance(argument, range):
        return _steps(argument), False, lambda answers: answers
    values, restore = _unwrap(argument, "iu")
    if values.dtype == object:
        return values.ravel().tolist(), False, restore
    if values.dtype.kind not in "iu":
        raise TypeError(f"expected an array of integers, not of {values.dtype}")
    words = new_words(values.size)
    has_negative = bool(values.dtype.kind == "i" and values.size and values.min() < 0)
    np.copyto(words.reshape(values.shape), values, casting="unsafe", where=values > 0 if has_negative else True)
    return words, has_negative, restore


def flatten_reals(argument: Any, check_room: Callable[[int], None]) -> tuple[NDArray[np.float64], Restore]:
    """The numbers of ``argument`` that no mask hides, and the way back."""
    if isinstance(argument, range):
        check_room(_length(argument))
        return np.fromiter(argument, np.float64, len(argument)), lambda answers: answers
    values, restore = _unwrap(argument, "iuf")
    check_room(values.size)
    for kind in set(map(type, values.flat)) if values.dtype == object else [values.dtype.type]:
        if not hasattr(kind, "__float__") or issubclass(kind, np.flexible | np.complexfloating | np.datetime64):
            raise TypeError(f"expected real numbers, not {kind.__name__}")
    return values.astype(np.float64).ravel(), restore


def _length(numbers: range) -> int:
    """``len``, but with the error of an array that cannot fit where that overflows."""
    if numbers[sys.maxsize :]:
        raise MemoryError(f"no array holds the numbers of {numbers}")
    return len(numbers)


def _steps(numbers: range) -> Steps:
    ascending = numbers if numbers.step > 0 else numbers[::-1]
    negatives = _length(range(ascending.start, min(ascending.stop, 0), ascending.step))
    rest = ascending[negatives:]
    first, last = (rest[0], rest[-1]) if rest else (0, 0)
    return Steps(negatives, _length(rest), first, last, rest.step if first < last else 1, numbers.step < 0)


def _unwrap(argument: Any, kinds: str) -> tuple[NDArray[Any], Restore]:
    """The elements of an array-like that no mask hides, and the way back.

    A list is read as Python's objects unless NumPy finds one of these ``kinds``, as it makes floats of some integers.
    """
    # Neither module is imported for this. Without it, no argument is of its type.
    pandas, masked = sys.modules.get("pandas"), sys.modules.get("numpy.ma")
    if isinstance(argument, getattr(pandas, "Series", ())):
        return _unwrap_series(argument, pandas)
    if isinstance(argument, getattr(masked, "MaskedArray", ())):
        return _unwrap_masked(argument)
    values = np.asarray(argument)
    if values.dtype.kind not in kinds and not hasattr(argument, "__array__"):
        values = np.asarray(argument, dtype=object)
    shape = values.shape
    return values, lambda answers: answers if answers.shape == shape else answers.reshape(shape)


def _spread(answers: NDArray[Any], mask: NDArray[np.bool_]) -> NDArray[Any]:
    """``answers`` in the places that ``mask`` leaves. The rest are 0, since indexing ignores a mask."""
    spread = np.zeros(mask.shape, answers.dtype)
    spread[~mask] = answers
    return spread


def _unwrap_masked(array: Any) -> tuple[NDArray[Any], Restore]:
    mask = np.ma.getmaskarray(array).copy()
    return np.asarray(array)[~mask], lambda answers: np.ma.MaskedArray(_spread(answers, mask), mask, fill_value=0)


def _unwrap_series(series: Any, pandas: Any) -> tuple[NDArray[Any], Restore]:
    """One of a nullable type gives another, with the same elements missing."""
    is_nullable = getattr(series.dtype, "na_value", None) is pandas.NA
    mask = series.isna().to_numpy()

    def restore(answers: Any) -> Any:
        if is_nullable:
            answers = _spread(answers, mask)
            answers = answers if answers.dtype == object else pandas.array(answers)
            answers[mask] = pandas.NA
        return pandas.Series(answers, index=series.index, name=series.name, dtype=answers.dtype, copy=False)

    return (series[~mask] if is_nullable else series).to_numpy(), restore
