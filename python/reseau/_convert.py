"""Turns the objects of other libraries into plain values, without importing any of them."""

import operator
from collections.abc import Iterable, Mapping, Set
from decimal import Decimal
from fractions import Fraction
from typing import Any


def is_double(value: object) -> bool:
    return isinstance(value, float) or type(value).__name__.startswith("RealDoubleElement")


def is_real(value: object) -> bool:
    """Whether this is a float of sympy, mpmath, gmpy2 or Sage, which prints all its digits."""
    return type(value).__name__ in ("Float", "mpf", "mpfr", "RealNumber", "RealLiteral")


def plain(value: Any) -> object:
    """One step towards ints, Fractions, floats, strings and lists; the items may need more."""
    kind = type(value)
    home = kind.__module__.partition(".")[0]
    if home == "numpy" and hasattr(value, "tolist"):
        return value.tolist()
    if hasattr(kind, "__index__") and not hasattr(value, "degree"):
        try:
            return int(operator.index(value))
        except (TypeError, ValueError):
            pass  # The fractions of some libraries have the method too.
    if is_double(value) or (is_real(value) and value == float(value)):
        return float(value)
    if isinstance(value, Decimal):
        return Fraction(value) if value.is_finite() else float(value)
    if home == "flint" and kind.__name__ in ("nmod", "fmpz_mod"):
        return int(value)
    if (container := items_of(value, home)) is not None:
        return container
    if hasattr(value, "numerator") and hasattr(value, "denominator"):
        parts = (value.numerator, value.denominator)
        top, bottom = (part() if callable(part) else part for part in parts)
        if hasattr(top, "__index__") and hasattr(bottom, "__index__"):
            return Fraction(operator.index(top), operator.index(bottom))
    if getattr(value, "free_symbols", None) or (home == "sage" and hasattr(value, "variables")):
        return str(value)
    if isinstance(value, Iterable) and not isinstance(value, Mapping | Set | bytes | bytearray):
        return list(value)
    raise TypeError(f"{kind.__name__} is not an exact number, a polynomial or a list of them")


def items_of(value: Any, home: str) -> list[Any] | None:
    """The rows of a matrix, the entries of a vector, or coefficients from the constant up."""
    if home == "numpy" and type(value).__name__ == "poly1d":
        return list(value.coeffs[::-1])
    if home == "numpy" and type(value).__name__ == "Polynomial":
        return list(value.convert().coef)
    if home == "fpylll" and hasattr(value, "nrows"):
        return [list(value[i]) for i in range(value.nrows)]
    if home == "sage" and hasattr(value, "nrows"):
        return [list(row) for row in value.rows()]
    if home == "sage" and (hasattr(value, "variable_name") or hasattr(value, "dot_product")):
        return list(value.list())
    if home == "sympy" and getattr(value, "is_Poly", False) and value.is_univariate:
        return list(value.all_coeffs()[::-1])
    if home == "flint" and type(value).__name__.endswith("_poly"):
        return list(value.coeffs())
    return list(value.tolist()) if hasattr(value, "tolist") else None
