"""The ways a computation ends without a value.

A `Fault` is an error in the user's script, `DoesNotExist` is a mathematical answer, and `SelfCheckFailed` is our bug.
None is a subclass of another, so no handler can mix them up.
"""

from typing import ClassVar

OUT_OF_MEMORY = "this needs more memory than there is"


class Fault(Exception):
    """Becomes a diagnostic with this `code`; the language adds the source range."""

    code: ClassVar[str]


class BadArgument(Fault):
    code = "bad-argument"


class ShapeMismatch(Fault):
    code = "shape-mismatch"


class RingMismatch(Fault):
    code = "ring-mismatch"


class InvalidRing(Fault):
    code = "invalid-ring"


class InvalidMap(Fault):
    code = "invalid-map"


class NotInRing(Fault):
    code = "not-in-ring"


class NotInvertible(Fault):
    code = "not-invertible"


class Unsupported(Fault):
    """The question has an answer, but orelang cannot decide it."""

    code = "unsupported"


class LimitExceeded(Fault):
    code = "limit"


class DoesNotExist(Exception):
    """The object asked for does not exist; the message gives the reason and its witness."""


class SelfCheckFailed(Exception):
    """An answer broke its own defining equations."""


def confirm(holds: bool, equation: str) -> None:
    """Stops an answer that fails `equation` from reaching the user. Unlike `assert`, it survives `python -O`."""
    if not holds:
        raise SelfCheckFailed(f"a computed answer does not satisfy {equation}")
