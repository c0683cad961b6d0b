"""What every function shares: the way into the library, and the names of its types."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, TypeAlias, TypedDict, TypeVar

from reseau import _native
from reseau._convert import is_double, is_real
from reseau._errors import TimeLimitError

T = TypeVar("T")

# An input can be so many things that only its results are typed closely.
Input: TypeAlias = Any
Number: TypeAlias = int | Fraction
Vector: TypeAlias = list[Any]
Rows: TypeAlias = list[list[Any]]


class Watch(TypedDict, total=False):
    """The keywords that every function takes."""

    time_limit: float | None
    """Seconds after which `TimeLimitError` is raised."""
    progress: Callable[[str, float | None, float | None], object] | None
    """Called up to twenty times a second, on the caller's thread, with the stage, the share of it
    that is done, and the seconds that are left. Either number may be None. An exception from it
    ends the work."""


def call(area: str, name: str, watch: Watch, *arguments: object) -> Any:
    for keyword in watch:
        if keyword not in ("time_limit", "progress"):
            raise TypeError(f"unexpected keyword argument {keyword!r}")
    return _native.call(area, name, arguments, watch.get("time_limit"), watch.get("progress"))


def finished(record: dict[str, Any], build: Callable[..., T]) -> T:
    """What `build` makes of the record, unless the work was stopped."""
    unfinished = record.pop("unfinished")
    result = build(**record)
    if unfinished:
        raise TimeLimitError("the time limit was reached; `partial` has the result so far", result)
    return result


def decimal(value: Input) -> object:
    """A parameter such as delta=0.99 means the decimal that was typed."""
    return repr(float(value)) if is_double(value) or is_real(value) else value
