"""Times a peer's call as `calls/` times reseau's: the best of the runs that fit in a second."""

import time
from collections.abc import Callable
from typing import TypeVar

ENOUGH_SECONDS = 1.0

T = TypeVar("T")


class Clock:
    def __init__(self) -> None:
        self.seconds = float("inf")

    def __call__(self, call: Callable[[], T]) -> T:
        """Runs `call` once or more, so it must not change its input."""
        end = time.perf_counter() + ENOUGH_SECONDS
        while True:
            start = time.perf_counter()
            result = call()
            now = time.perf_counter()
            self.record(now - start)
            if now >= end:
                return result
            del result

    def record(self, seconds: float) -> None:
        """For a peer in another process, which times itself."""
        self.seconds = min(self.seconds, seconds)
