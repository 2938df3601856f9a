"""An element with the exponentials, the angles and the square roots of each term merged into one function each.

`exp(s)*exp(t)` lies in the field of `exp(s + t)` although neither factor does; written so, it can be carried there.
"""

from __future__ import annotations

from collections.abc import Mapping

from orelang.rings.expression import ONE, ZERO, Call, Expression, integer, power, product, quotient, total
from orelang.rings.functions.sheet import Ratio, Sheet
from orelang.rings.numerators import Exponents

Arguments = Mapping[int, tuple[str, Expression]]
"""The kind and the argument of each generator that is to be merged, by its position."""


def merged(sheet: Sheet, ratio: Ratio, labels: Mapping[int, Expression], arguments: Arguments) -> Expression:
    """Angles pass through `exp(j*angle)`, for a new root `j` of -1; the real parts then give the value.

    All terms are divided by the first of the denominator, whose real part is therefore not zero.
    """
    unit = sheet.spare(0)
    j = sheet.variables[unit]
    for position, (kind, _) in arguments.items():
        if kind == "angle":
            turn = sheet.variables[position]
            ratio = sheet.substituted(ratio, position, Ratio(j * (1 - turn), 1 + turn))
            ratio = Ratio(*(p % (j * j + 1) for p in ratio))
    origin = tuple(map(int, ratio.bottom.monomial(0)))

    def term(exponents: Exponents) -> Expression:
        def combination(kind: str) -> Expression:
            counts = ((exponents[k] - origin[k], a) for k, (of, a) in arguments.items() if of == kind)
            return total(product([integer(count), a]) for count, a in counts if count)

        growth = combination("exp")
        radicand = product(power(a, exponents[k] + origin[k]) for k, (of, a) in arguments.items() if of == "root")
        return product(
            [
                _real_part(exponents[unit] - origin[unit], combination("angle")),
                ONE if growth == ZERO else Call("exp", growth),
                ONE if radicand == ONE else Call("sqrt", radicand),
                *(power(label, exponents[k]) for k, label in labels.items() if k not in arguments),
            ]
        )

    return quotient(*(total(product([integer(c), term(e)]) for e, c in sheet.numerators.terms(p)) for p in ratio))


def _real_part(quarter_turns: int, angle: Expression) -> Expression:
    """Of `j^quarter_turns * exp(j*angle)`, for -1, 0 or 1 quarter turns."""
    if angle == ZERO:
        return ZERO if quarter_turns else ONE
    return product([integer(-quarter_turns), Call("sin", angle)]) if quarter_turns else Call("cos", angle)
