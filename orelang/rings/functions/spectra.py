"""An element with the exponentials, the angles and the square roots of each term merged into one function each.

`exp(s)*exp(t)` lies in the field of `exp(s + t)` although neither factor does; written so, it can be carried there.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from orelang.rings.expression import ZERO, Call, Expression, integer, negated, power, product, quotient, total
from orelang.rings.functions.sheet import Ratio, Sheet
from orelang.rings.numerators import Exponents

Arguments = Mapping[int, tuple[str, Expression]]
"""The kind and the argument of each generator that is to be merged, by its position."""


def merged_spellings(
    sheet: Sheet, ratio: Ratio, labels: Mapping[int, Expression], arguments: Arguments
) -> Iterator[Expression]:
    """Angles pass through `exp(j*angle)`, with a new root `j` of -1; the real or the imaginary parts give the value."""
    unit = sheet.spare(0)
    j = sheet.variables[unit]
    for position, (kind, _) in arguments.items():
        if kind == "angle":
            turn = sheet.variables[position]
            ratio = Ratio(
                *(p % (j * j + 1) for p in sheet.substituted(ratio, position, Ratio(j * (1 - turn), 1 + turn)))
            )
    origin = tuple(map(int, ratio.bottom.monomial(0)))

    def term(exponents: Exponents, quarter_turns: int) -> Expression:
        def combination(kind: str) -> Expression:
            counts = ((exponents[k] - origin[k], a) for k, (of, a) in arguments.items() if of == kind)
            return total(product([integer(count), a]) for count, a in counts if count)

        wave = Call("sin" if quarter_turns % 2 else "cos", combination("angle"))
        radicand = product(power(a, exponents[k] + origin[k]) for k, (of, a) in arguments.items() if of == "root")
        rest = (power(label, exponents[k]) for k, label in labels.items() if k not in arguments)
        signed = negated(wave) if quarter_turns % 4 in (1, 2) else wave
        return product([signed, Call("exp", combination("exp")), Call("sqrt", radicand), *rest])

    for extra in (0, 1):
        top, bottom = (
            total(product([integer(c), term(e, e[unit] + extra)]) for e, c in sheet.numerators.terms(p)) for p in ratio
        )
        if bottom != ZERO:
            yield quotient(top, bottom)
