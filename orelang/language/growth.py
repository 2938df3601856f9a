"""How large a power would be, found out before it is computed.

No formula serves every ring: `i^n` and the powers of a permutation matrix stay small, while `(x + 1)^n` grows like n².
So the base is squared for as long as that is cheap, and the growth seen is carried on to the exponent asked for.
"""

import math
from collections.abc import Callable, Iterable
from typing import TypeVar

from flint import fmpq

from orelang.rings import Element, Ring
from orelang.rings.expression import Expression, Number, Power, walk

T = TypeVar("T")

DIGITS_PER_BIT = math.log10(2)
_DIGITS_PER_DEGREE = 10  # a dense polynomial takes room for every power, written or not
_TELLING_ENTRY = 200  # smaller entries say little about growth
_CHEAP_TOTAL = 50_000


def written_size(expression: Expression) -> float:
    """Roughly the number of digits that an element takes."""
    size, degree = 0.0, 0
    for node in walk(expression):
        size += 1 + node.value.bit_length() * DIGITS_PER_BIT if isinstance(node, Number) else 1
        if isinstance(node, Power):
            degree = max(degree, abs(node.exponent))
    return size + _DIGITS_PER_DEGREE * min(degree, 10**15)


def number_power_size(base: fmpq, exponent: int) -> float:
    height = max(abs(base.p), base.q)
    return 0 if height == 1 else math.log10(int(height)) * min(abs(exponent), 10**18)


def power_size(ring: Ring, base: T, entries: Callable[[T], Iterable[Element]], exponent: int, ceiling: float) -> float:
    """An estimate for `base^exponent`, which is rough once it is far above `ceiling`."""
    if exponent < 4 or ring.size is not None:
        return 0

    def measure(power: T) -> tuple[float, float]:
        sizes = [written_size(ring.expression(a)) for a in entries(power) if not ring.is_zero(a)]
        return max(sizes, default=0), sum(sizes)

    reached, (largest, total) = 1, measure(base)
    while largest and 2 * reached <= exponent:
        square, before = base * base, largest  # type: ignore[operator]
        if square == base:
            break
        base, reached, (largest, total) = square, 2 * reached, measure(square)
        if largest >= _TELLING_ENTRY:
            doublings = math.log2(exponent) - math.log2(reached)
            estimate = total * math.exp(min(doublings * math.log(max(largest / before, 1)), 100))
            decisive = estimate > 1000 * ceiling or estimate < ceiling / 1000 or total >= _CHEAP_TOTAL
            if decisive or 2 * reached > exponent:
                return estimate
    return total
