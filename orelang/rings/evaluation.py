"""Works an expression out in a ring, given the values of its symbols."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from orelang.rings.expression import Call, Expression, Negation, Number, Power, Product, Quotient, Sum, Symbol

if TYPE_CHECKING:
    from orelang.rings.ring import Element, Ring

Lookup = Callable[[str], "Element"]


def evaluate(node: Expression, ring: Ring, lookup: Lookup, *, reverse: bool = False) -> Element:
    """With `reverse`, products are taken from right to left, as an involution takes them."""

    def value(node: Expression) -> Element:
        match node:
            case Number(number):
                return ring.from_integer(number)
            case Symbol(name):
                return lookup(name)
            case Product(factors):
                return ring.product([value(factor) for factor in (factors[::-1] if reverse else factors)])
            case Power(base, exponent):
                return ring.power(value(base), exponent)
            case Negation(operand):
                return -value(operand)
            case Sum(terms):
                return ring.sum([value(term) for term in terms])
            case Quotient(numerator, denominator) if reverse and not ring.is_commutative:
                return ring.invert(value(denominator)) * value(numerator)
            case Quotient(numerator, denominator):
                return ring.divide(value(numerator), value(denominator))
            case Call(function, argument):
                return ring.apply_function(function, value(argument))
        raise TypeError(f"not an expression: {node!r}")

    return value(node)


def differentiate(node: Expression, ring: Ring, lookup: Lookup, twist: Callable[[Element], Element]) -> Element:
    """`d(node)`, where `d(a*b) == twist(a)*d(b) + d(a)*b` and `d(symbol) == lookup(symbol)`."""
    Jet = tuple["Element", "Element"]  # a value and its derivative

    def times(left: Jet, right: Jet) -> Jet:
        return left[0] * right[0], twist(left[0]) * right[1] + left[1] * right[0]

    def inverse(of: Jet) -> Jet:
        inverted = ring.invert(of[0])
        return inverted, -(twist(inverted) * of[1] * inverted)

    def chain(factors: Sequence[Jet]) -> Jet:
        result: Jet = (ring.one, ring.zero)
        for factor in factors:
            result = times(result, factor)
        return result

    def jet(node: Expression) -> Jet:
        match node:
            case Number(number):
                return ring.from_integer(number), ring.zero
            case Symbol(name):
                return ring.generator(name), lookup(name)
            case Product(factors):
                return chain([jet(factor) for factor in factors])
            case Power(base, exponent):
                return chain([jet(base) if exponent >= 0 else inverse(jet(base))] * abs(exponent))
            case Negation(operand):
                value, derivative = jet(operand)
                return -value, -derivative
            case Sum(terms):
                values, derivatives = zip(*map(jet, terms), strict=True)
                return ring.sum(values), ring.sum(derivatives)
            case Quotient(numerator, denominator):
                return times(jet(numerator), inverse(jet(denominator)))
            case Call(function, argument):
                inner, derivative = jet(argument)
                return ring.apply_function(function, inner), ring.chain_rule(function, inner, derivative, twist)
        raise TypeError(f"not an expression: {node!r}")

    return jet(node)[1]
