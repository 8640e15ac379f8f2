"""The clock of time limits and run times. It stands still while Numba loads or compiles."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager


class Clock(threading.local):
    """Each thread has its own, since the others work on while one compiles."""

    _pauses = 0
    _paused_at_s = 0.0
    _left_out_s = 0.0

    def now_s(self) -> float:
        return (self._paused_at_s if self._pauses else time.perf_counter()) - self._left_out_s

    def pause(self) -> None:
        """Stand still until ``resume``. Pauses may nest."""
        if not self._pauses:
            self._paused_at_s = time.perf_counter()
        self._pauses += 1

    def resume(self) -> None:
        self._pauses -= 1
        if not self._pauses:
            self._left_out_s += time.perf_counter() - self._paused_at_s

    @contextmanager
    def paused(self) -> Iterator[None]:
        self.pause()
        try:
            yield
        finally:
            self.resume()


CLOCK = Clock()
