"""Factors polynomials in one variable over a commutative field; over algebraic extensions by Trager's norm."""

from __future__ import annotations

from random import Random

from orelang.errors import Unsupported
from orelang.rings.euclid import gcrd, normalized
from orelang.rings.expression import Expression, power, product
from orelang.rings.fields.fraction_field import FractionField
from orelang.rings.fields.numerators import Polynomial, SparseNumerators
from orelang.rings.ore import polynomials
from orelang.rings.polynomials import FlintPolynomials
from orelang.rings.ring import Element, Ring
from orelang.rings.univariate import Univariate

_MOST_SHIFTS = 60


def factor_polynomial(ring: Univariate, f: Element) -> list[tuple[Element, int]]:
    """The normalized irreducible factors of positive degree, with multiplicities, lowest degree first."""
    if isinstance(ring, FlintPolynomials):
        factors = [(normalized(ring, p), int(multiplicity)) for p, multiplicity in f.factor()[1]]
    elif isinstance(ring.base, FractionField):
        factors = _OverFractions(ring, ring.base).factor(f)
    elif ring.base.has_functions and ring.base.is_field:
        from orelang.rings.functions import FunctionField

        assert isinstance(ring.base, FunctionField)
        factors = [(ring.from_coefficients(p), k) for p, k in ring.base.factor_coefficients(ring.coefficients(f))]
    else:
        raise Unsupported(f"cannot factor polynomials over {ring.base}")
    return sorted(factors, key=lambda factor: (ring.degree(factor[0]), ring.text(factor[0])))


def square_root(field: Ring, a: Element) -> Element | None:
    """One of the square roots of `a`, if it has any in `field`."""
    ring = polynomials(field, "?")
    factor = factor_polynomial(ring, ring.from_coefficients([-a, field.zero, field.one]))[0][0]
    return ring.coefficient(factor, 0) if ring.degree(factor) == 1 else None


def factored_polynomial(ring: Univariate, f: Element) -> Expression:
    """`f`, which is not zero, as a constant times irreducibles."""
    if ring.has_functions and not ring.base.is_field:
        from orelang.rings.build import fractions

        return fractions(ring).factored(fractions(ring).from_base(f))
    if not isinstance(ring, FlintPolynomials) and not ring.base.is_field:
        field = FractionField(f"fractions({ring})", ("fractions", ring.key), ring, ())
        return ring.expression(f) if field.roots else field.factored(field.from_base(f))
    factors = factor_polynomial(ring, f)
    constant = ring.divide(f, ring.product([ring.power(p, multiplicity) for p, multiplicity in factors]))
    leading = ring.base.factored(ring.coefficient(constant, 0)) if ring.base.names else ring.expression(constant)
    return product([leading, *(power(ring.expression(p), multiplicity) for p, multiplicity in factors)])


class _OverFractions:
    """Hands a polynomial to FLINT as one in all the field's generators and one more."""

    def __init__(self, ring: Univariate, field: FractionField) -> None:
        self.ring = ring
        self.field = field
        self.last = len(field.names)
        self.wider = SparseNumerators(field.characteristic, self.last + 1)

    def factor(self, f: Element) -> list[tuple[Element, int]]:
        ring, base = self.ring, self.field
        if not base.roots:
            return [(self._narrow(p), multiplicity) for p, multiplicity in self._factors(self._widen(f))]
        slope = ring.from_coefficients([base.from_integer(k) * c for k, c in enumerate(ring.coefficients(f))][1:])
        factors = []
        for p in self._split_separable(ring.divide(f, gcrd(ring, f, slope))):
            multiplicity = 0
            while (rest := ring.try_exact_quotient(f, p)) is not None:
                f, multiplicity = rest, multiplicity + 1
            factors.append((p, multiplicity))
        if ring.degree(f) > 0:
            raise Unsupported(f"cannot factor {ring.brief(f)} over {base}: its derivative is zero")
        return factors

    def _split_separable(self, f: Element) -> list[Element]:
        ring, field, random = self.ring, self.field, Random(0)
        if ring.degree(f) < 2:
            return [normalized(ring, f)] * ring.degree(f)
        x, roots = ring.generators[ring.variable], [field.generators[name] for name in field.minimal_polynomials]
        for attempt in range(_MOST_SHIFTS):
            offset = field.sum([field.from_integer(random.randint(1, attempt + 1)) * root for root in roots])
            if field.characteristic:  # too few integers to choose from
                offset = offset * field.random_element(random, attempt // 10 + 1)
            shifted = ring.homomorphism({ring.variable: x + ring.from_base(offset)})(f)
            factors = self._factors(self._norm(shifted))
            if all(multiplicity == 1 for _, multiplicity in factors):
                if len(factors) == 1:
                    return [normalized(ring, f)]
                back = ring.homomorphism({ring.variable: x - ring.from_base(offset)})
                return [back(gcrd(ring, self._narrow(p), shifted)) for p, _ in factors]
        raise Unsupported(f"cannot factor {ring.brief(f)} over {field}")

    def _norm(self, f: Element) -> Polynomial:
        norm = self._widen(f)
        for root in self.field.roots:
            norm = self._lift([root.polynomial]).resultant(norm, root.position)
        return norm

    def _factors(self, p: Polynomial) -> list[tuple[Polynomial, int]]:
        return [(q, multiplicity) for q, multiplicity in self.wider.factor(p) if self.wider.degrees(q)[self.last]]

    def _widen(self, f: Element) -> Polynomial:
        return self._lift(self.field.over_one_denominator(self.ring.coefficients(f))[0])

    def _lift(self, coefficients: list[Polynomial]) -> Polynomial:
        terms = self.field.numerators.terms
        return self.wider.from_terms({(*e, k): c for k, p in enumerate(coefficients) for e, c in terms(p)})

    def _narrow(self, p: Polynomial) -> Element:
        coefficients = [
            self.field.whole(self.field.numerators.from_terms({e[:-1]: c for e, c in self.wider.terms(coefficient)}))
            for coefficient in self.wider.coefficients(p, self.last)
        ]
        return normalized(self.ring, self.ring.from_coefficients(coefficients))
