"""Common divisors and multiples in ZZ and in K[x], where FLINT has them. Neither argument is zero."""

from orelang.rings.euclid import normalized
from orelang.rings.ring import Element, Ring


def gcd(ring: Ring, f: Element, g: Element) -> Element:
    return normalized(ring, f.gcd(g))


def lcm(ring: Ring, f: Element, g: Element) -> Element:
    return normalized(ring, f * (g // f.gcd(g)))
