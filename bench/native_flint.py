"""FLINT through ctypes, so that a native build can race: the python-flint wheel is far slower.

`FLINT_LIBRARY` names the shared library. Without it the wheel's own copy is used.
"""

import ctypes
import functools
import importlib.util
import os
from ctypes import c_char_p, c_long, c_void_p
from pathlib import Path
from typing import Any

from areas import MissingPeerError


def path() -> str | None:
    if named := os.environ.get("FLINT_LIBRARY"):
        return named
    wheel = importlib.util.find_spec("flint")
    if wheel is None or wheel.origin is None:
        return None
    copies = Path(wheel.origin).parent.parent.glob("python_flint.libs/libflint*")
    return next(map(str, copies), None)


@functools.cache
def library() -> ctypes.CDLL:
    if (found := path()) is None:
        raise MissingPeerError
    flint = ctypes.CDLL(found)
    flint.flint_set_num_threads(len(os.sched_getaffinity(0)))
    return flint


def call(name: str, *arguments: Any) -> int:
    """Calls a function whose arguments and result are words or pointers."""
    function = getattr(library(), name)
    function.restype = ctypes.c_ulong
    return int(function(*(c_long(a) if isinstance(a, int) else a for a in arguments)))


def new(kind: str, *arguments: Any) -> Any:
    """An initialised object, such as `new("nmod_poly", modulus)`."""
    room = (c_long * 64)()
    call(f"{kind}_init", room, *arguments)
    return room


def set_integer(place: Any, value: int) -> Any:
    """Sets the `fmpz` at `place`, which may be an address."""
    call("fmpz_set_str", place, f"{value:x}".encode(), 16)
    return place


def integer(value: int = 0) -> Any:
    return set_integer(new("fmpz"), value)


def get_integer(place: Any) -> int:
    text = call("fmpz_get_str", None, 16, place)
    value = int(c_char_p(text).value or b"", 16)
    call("flint_free", c_void_p(text))
    return value
