from collections.abc import Callable, Iterable
from typing import Any

__all__ = ["__version__", "call"]
__version__: str

def call(
    area: str,
    name: str,
    arguments: Iterable[object],
    time_limit: float | None,
    progress: Callable[[str, float | None, float | None], object] | None,
) -> Any: ...
