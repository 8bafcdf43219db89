"""What the native module needs to know about a caller's function."""

import inspect
from collections.abc import Callable


def takes_two_arguments(function: Callable[..., object]) -> bool:
    """Whether ``function`` can be called with two arguments. Some built-in functions have no signature to ask."""
    try:
        inspect.signature(function).bind(0, 0)
    except (TypeError, ValueError):
        return False
    return True
