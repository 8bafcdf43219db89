"""Arrays as arguments. The native module imports this, and so NumPy, when it is given the first."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

# How many elements are tested between two looks at signals.
CHUNK_LEN = 1 << 16


def name_of_dtype(dtype: DTypeLike) -> str:
    """NumPy's own name for a type, such as ``int64``. One of another byte order is spelled differently."""
    return str(np.dtype(dtype))


def convert_words(words: NDArray[np.uint64], dtype: str) -> NDArray[Any]:
    """``words`` as a ``dtype``, which holds them all. ``int64`` needs no copy."""
    return words.view(dtype) if dtype == "int64" else words.astype(dtype)


def apply_test(test: Callable[[NDArray[np.uint64]], NDArray[np.bool_]], array: NDArray[Any]) -> NDArray[np.bool_]:
    """The answer of ``test`` for each element, with the shape and any mask of ``array``.

    Elements are copied a chunk at a time, which serves any type, stride and byte order. Negative ones are tested as 0.
    """
    values = np.asarray(array)
    if values.dtype.kind not in "iu":
        raise TypeError(f"expected an array of integers, not of {values.dtype}")
    answers = np.zeros(values.shape, np.bool_)
    in_order = answers.reshape(-1)
    for start in range(0, values.size, CHUNK_LEN):
        chunk = slice(start, start + CHUNK_LEN)
        in_order[chunk] = test(np.maximum(values.flat[chunk], 0).astype(np.uint64, copy=False))

    # The first test spares a plain array the import of numpy.ma.
    if type(array) is np.ndarray or not isinstance(array, np.ma.MaskedArray):
        return answers
    # Indexing by the result ignores its mask, so a masked answer is False beneath it too.
    mask = np.ma.getmaskarray(array).copy()
    answers[mask] = False
    return np.ma.MaskedArray(answers, mask, fill_value=False)
