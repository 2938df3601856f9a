"""Common divisors and common multiples on either side, each confirmed before it is returned."""

from orelang.errors import confirm
from orelang.rings import euclid
from orelang.rings.ring import Element, Ring
from orelang.rings.univariate import Univariate


def _has_contents(ring: Ring, *_: Element) -> bool:
    """Whether `ring` is polynomials, in any number of variables, over ZZ or a field, but not Euclidean."""
    if ring.is_euclidean or not ring.is_commutative:
        return False
    coefficients = next(level for level in ring.tower() if not isinstance(level, Univariate))
    return ring is not coefficients and (coefficients.is_field or coefficients.base is None)


euclid.gcrd.on_demand(_has_contents, "orelang.rings.primitive_parts", "gcd")
euclid.lclm.on_demand(_has_contents, "orelang.rings.primitive_parts", "lcm")


def gcrd(ring: Ring, f: Element, g: Element) -> Element:
    d = euclid.gcrd(ring, f, g)
    _confirm_multiples(ring, [f, g], [d])
    return d


def xgcrd(ring: Ring, f: Element, g: Element) -> tuple[Element, Element, Element]:
    d, s, t = euclid.xgcrd(ring, f, g)
    confirm(euclid.is_combination(ring, d, (s, f), (t, g)), "d == s*f + t*g")
    _confirm_multiples(ring, [f, g], [d])
    return d, s, t


def lclm(ring: Ring, f: Element, g: Element) -> Element:
    multiple = euclid.lclm(ring, f, g)
    _confirm_multiples(ring, [multiple], [f, g])
    return multiple


def gcld(ring: Ring, f: Element, g: Element) -> Element:
    opposite, to, back = ring.opposite
    return back(gcrd(opposite, to(f), to(g)))


def xgcld(ring: Ring, f: Element, g: Element) -> tuple[Element, Element, Element]:
    """`d, s, t` with `d == gcld(f, g) == f*s + g*t`."""
    opposite, to, back = ring.opposite
    d, s, t = xgcrd(opposite, to(f), to(g))
    return back(d), back(s), back(t)


def lcrm(ring: Ring, f: Element, g: Element) -> Element:
    opposite, to, back = ring.opposite
    return back(lclm(opposite, to(f), to(g)))


def _confirm_multiples(ring: Ring, multiples: list[Element], divisors: list[Element]) -> None:
    if ring.is_euclidean:
        pairs = ((f, g) for f in multiples for g in divisors if not ring.is_zero(f))
        confirm(all(not ring.is_zero(g) and euclid.is_left_multiple(ring, f, g) for f, g in pairs), "f == q*g")
