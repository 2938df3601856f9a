"""Ways to share an element's roots between its numerator and its denominator: `t/sqrt(t^2 + 1)`, `1/(t + i)`."""

from __future__ import annotations

from collections.abc import Iterator
from math import prod

from orelang.rings.fraction import Fraction
from orelang.rings.fraction_field import FractionField, Root
from orelang.rings.functions.frames import positions_in
from orelang.rings.functions.sheet import Ratio, Sheet
from orelang.rings.numerators import Polynomial

_MOST_TERMS_TO_INVERT = 60


def ratios(sheet: Sheet, a: Fraction) -> Iterator[Ratio]:
    """Each equal to `a`. The first is in lowest terms over the roots of numbers."""
    frame = sheet.frame
    yield _entered(sheet, *frame.lowest_terms(a))
    varying = _varying_roots(frame)
    if not varying or a.den.is_constant():
        return
    lowered, divisor = a, frame.one
    for root in varying:
        generator = frame.whole(frame.numerators.variables[root.position])
        if _weight(raised := lowered * generator) < _weight(lowered):
            lowered, divisor = raised, divisor * generator
    if lowered is not a:
        top, bottom = frame.lowest_terms(lowered)
        yield _entered(sheet, top, bottom * divisor)
    if len(a.num) * len(frame.roots) <= _MOST_TERMS_TO_INVERT:
        yield _entered(sheet, *reversed(frame.lowest_terms(frame.invert(a))))


def _weight(a: Fraction) -> int:
    return int(a.den.total_degree())


def _varying_roots(frame: FractionField) -> list[Root]:
    """Those whose polynomials hold a free generator."""
    varying = set(range(len(frame.roots), len(frame.order)))
    for root in reversed(frame.roots):
        if positions_in(frame, [root.polynomial]) & varying:
            varying.add(root.position)
    return [root for root in frame.roots if root.position in varying]


def _entered(sheet: Sheet, top: Fraction, bottom: Fraction) -> Ratio:
    parts = (top.num * bottom.den, bottom.num * top.den)
    return Ratio(*(_with_powers_of_roots(sheet, sheet.entered(p)) for p in parts)).cancelled()


def _with_powers_of_roots(sheet: Sheet, p: Polynomial) -> Polynomial:
    """`sqrt(t + 1)^3` for `t*sqrt(t + 1) + sqrt(t + 1)`."""
    for root in sheet.frame.roots:
        generator = sheet.variables[root.position]
        radicand = generator**root.degree - sheet.entered(root.polynomial)
        if len(radicand) > 1 and not radicand.degrees()[root.position] and not p % generator:
            while p and not p % radicand:
                p = p / radicand * generator**root.degree
    return p


def mostly_real(sheet: Sheet, ratio: Ratio) -> Ratio:
    """Expanded by `i`, or so that the denominator starts with a real number, if that leaves fewer terms with `i`."""
    i = sheet.i
    if i is None or not (imaginary := ratio.bottom // i):
        return ratio
    real = ratio.bottom % i
    lead = max((p.monomial(0) for p in (real, imaginary) if p), key=lambda e: (sum(e), e))
    choices = [
        sheet.reduced(Ratio(ratio.top * factor, ratio.bottom * factor)).cancelled()
        for factor in (real[lead] - imaginary[lead] * i, sheet.one, i)
    ]
    return min(choices, key=lambda r: (r.size, not r.bottom % i, len(r.top // i) + len(r.bottom // i)))


def factors_on(sheet: Sheet, p: Polynomial) -> tuple[Polynomial, list[tuple[Polynomial, int]]]:
    """A constant and irreducible factors. The roots of numbers count as coefficients, and all else as variables."""
    found = sheet.numerators.factor(p)
    constant = p / prod((factor**multiplicity for factor, multiplicity in found), start=sheet.one)
    numbers = {root.position for root in sheet.frame.roots} - {root.position for root in _varying_roots(sheet.frame)}
    factors = []
    for factor, multiplicity in found:
        if {k for k, degree in enumerate(factor.degrees()) if degree} <= numbers:
            constant *= factor**multiplicity
        else:
            factors.append((factor, multiplicity))
    return constant, factors
