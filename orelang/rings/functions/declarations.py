"""What may stand in `K(…)`, and the names of the elementary functions."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from orelang.errors import NotInRing
from orelang.rings.expression import Call, Expression

Family = Literal["circular", "hyperbolic", "exp", "log", "sqrt", "abs"]

FAMILIES: dict[str, Family] = {
    **dict.fromkeys(("sin", "cos", "tan", "cot", "sec", "csc"), "circular"),
    **dict.fromkeys(("sinh", "cosh", "tanh", "coth", "sech", "csch"), "hyperbolic"),
    "exp": "exp",
    "log": "log",
    "ln": "log",
    "sqrt": "sqrt",
    "abs": "abs",
}
"""The functions that orelang computes with."""

_TRIGONOMETRIC = [name for name, family in FAMILIES.items() if family in ("circular", "hyperbolic")]
_OTHERS = (
    "cosec cosech tg ctg cotan arctg arcctg atan2 sinc lg log2 log10 logb log1p exp2 exp10 expm1 cbrt "
    "erf erfc erfi sign sgn signum floor ceil ceiling heaviside"
)
FOREIGN = frozenset(
    [prefix + name for prefix in ("a", "ar", "arc", "arg") for name in _TRIGONOMETRIC] + _OTHERS.split()
)
"""Standard functions whose relations orelang does not know. Greek letters, such as gamma, are left to the user."""


def is_standard(name: str) -> bool:
    """Also as other systems spell it: `Sin`, `ArcTan`, `Abs`."""
    return name.lower() in FAMILIES or name.lower() in FOREIGN


@dataclass(frozen=True)
class Variable:
    name: str

    def __str__(self) -> str:
        return self.name


@dataclass(frozen=True)
class Unknown:
    """`name(argument)`, with all its derivatives."""

    name: str
    argument: str

    def __str__(self) -> str:
        return f"{self.name}({self.argument})"


@dataclass(frozen=True)
class Algebraic:
    """A root of the monic irreducible polynomial `minimal`, which is written in `name` and what is declared before."""

    name: str
    minimal: Expression

    def __str__(self) -> str:
        return f"{self.name}: {self.minimal}"


@dataclass(frozen=True)
class Applied:
    """An elementary function of what is declared before it."""

    function: str
    argument: Expression

    @property
    def call(self) -> Call:
        return Call(self.function, self.argument)

    def __str__(self) -> str:
        return str(self.call)


Declaration = Variable | Unknown | Algebraic | Applied


class MissingFunction(NotInRing):
    """A function's value lies outside the field; declaring `call` would bring it in."""

    def __init__(self, message: str, call: str = "") -> None:
        super().__init__(message)
        self.call = call
