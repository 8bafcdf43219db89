"""Keeping Ctrl-C out of the caller's functions while their results are to be saved."""

import signal
import threading
from types import FrameType


class HeldInterrupt:
    """Holds one Ctrl-C back until ``deliver`` or ``close``. A second gets through, in case a function never returns."""

    def __init__(self) -> None:
        handler = signal.getsignal(signal.SIGINT)
        self._handler = handler if callable(handler) and threading.current_thread() is threading.main_thread() else None
        self._is_held = False
        if self._handler:
            signal.signal(signal.SIGINT, self._hold)

    def _hold(self, number: int, frame: FrameType | None) -> None:
        if self._is_held:
            self.deliver()
        else:
            self._is_held = True

    def deliver(self) -> None:
        """Runs the caller's handler, if Ctrl-C has come."""
        if self._is_held and self._handler:
            self._is_held = False
            self._handler(signal.SIGINT, None)

    def close(self) -> None:
        """Puts the caller's handler back, and delivers."""
        if self._handler:
            signal.signal(signal.SIGINT, self._handler)
        self.deliver()
