"""The exceptions. An argument of the wrong type raises Python's own `TypeError`."""

from typing import Any


class ReseauError(Exception):
    """The base of all that reseau raises."""

    def __str__(self) -> str:
        return str(self.args[0]) if self.args else ""


class InvalidInputError(ReseauError, ValueError):
    """An argument outside the function's domain."""


class ParseError(InvalidInputError):
    """Text that cannot be read."""


class LimitError(InvalidInputError):
    """Input past a stated limit."""


class NotInvertibleError(ReseauError, ZeroDivisionError):
    """The work had to divide by a residue that is no unit."""

    @property
    def factor(self) -> int:
        """What the residue shares with the modulus."""
        return int(self.args[1])


class OutOfReachError(ReseauError):
    """A sound question that would take far too long."""


class TimeLimitError(ReseauError):
    """The time limit was reached."""

    @property
    def partial(self) -> Any:
        """The best result so far, or None if the function has none."""
        return self.args[1] if len(self.args) > 1 else None
