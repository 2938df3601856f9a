"""Images of matrices modulo a prime, with the variables at random values.

A minor that is not zero in the image is not zero, so full rank there is a proof. Any lower rank is only a guess.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from random import Random
from typing import Any

from flint import nmod, nmod_poly

from orelang.linalg.elimination import Echelon, echelon, independent_columns, independent_rows
from orelang.linalg.fast.flint_matrices import from_flint, has_long_entries, to_flint
from orelang.linalg.matrix import Matrix, hstack
from orelang.rings import QQ, ZZ, Ring, Univariate
from orelang.rings.fast.luck import Luck
from orelang.rings.fields.fraction_field import FractionField
from orelang.rings.fields.numerators import Polynomial
from orelang.rings.prime_field import PrimeField
from orelang.rings.ring import Function, unchanged

_SMALLEST_USEFUL_PRIME = 2**10  # in a smaller field a random value is too often a zero

Reduction = tuple[PrimeField, Function]


def image_modulo_prime(a: Matrix) -> Matrix | None:
    """None where the ring has no such image, or a denominator vanishes in it. One ring always gets one image."""
    found = reduction(a.ring)
    try:
        return None if found is None else a.map(found[1], found[0])
    except ZeroDivisionError:
        return None


@lru_cache(maxsize=64)
def reduction(ring: Ring) -> Reduction | None:
    """A prime field, and a homomorphism to it from most of `ring`."""
    if 0 < ring.characteristic < _SMALLEST_USEFUL_PRIME or ring.characteristic >= 2**62 or not ring.is_commutative:
        return None
    if ring in (QQ, ZZ):
        prime = Luck(0).prime()
        return PrimeField(prime), lambda a: nmod(a, prime)
    if isinstance(ring, FractionField):
        place = Luck(0).place(ring)
        return None if place is None else _of_fractions(ring, *place)
    if isinstance(ring, Univariate):
        return _of_polynomials(ring)
    return None


def _of_polynomials(ring: Univariate) -> Reduction | None:
    found: Reduction | None = (ring.base, unchanged) if isinstance(ring.base, PrimeField) else reduction(ring.base)
    if found is None:
        return None
    field, reduce = found
    point = field.random_element(Random(len(ring.names)))
    return field, lambda f: nmod_poly([reduce(c) for c in ring.coefficients(f)], field.characteristic)(point)


def _of_fractions(field: FractionField, prime: int, point: list[int]) -> Reduction:
    value = _evaluator(field, prime, point)
    return PrimeField(prime), lambda a: value(a.num) if a.den.is_one() else value(a.num) / value(a.den)


def _evaluator(field: FractionField, prime: int, point: list[int]) -> Callable[[Polynomial], Any]:
    if len(point) == 1 and not field.roots:
        return lambda p: (p if field.characteristic else nmod_poly(p, prime))(nmod(point[0], prime))
    return lambda p: nmod(p(*point), prime)


@independent_columns.fast
def _when_full_rank(a: Matrix) -> list[int] | None:
    image = image_modulo_prime(a) if min(a.shape) > 1 else None
    leading = list(range(min(a.shape)))
    return leading if image is not None and independent_columns(image) == leading else None


def echelon_by_solving(a: Matrix, solve: Callable[[Matrix, Matrix], Matrix | None]) -> Echelon | None:
    """Solves for the other columns in those that are independent modulo a prime, and confirms the whole."""
    image = image_modulo_prime(a)
    if image is None:
        return None
    pivots, rows = independent_columns(image), independent_rows(image)
    free, others = sorted(set(range(a.ncols)) - set(pivots)), sorted(set(range(a.nrows)) - set(rows))
    if not pivots:
        return None
    solution = solve(a.take(rows, pivots), a.take(rows, free)) if free else a.take(rows, free)
    if solution is None or a.take(others, pivots) * solution != a.take(others, free):
        return None
    left_of_pivots = (solution[i, k] for i, pivot in enumerate(pivots) for k, j in enumerate(free) if j < pivot)
    if not all(map(a.ring.is_zero, left_of_pivots)):
        return None
    order = pivots + free
    reduced = hstack([Matrix.identity(a.ring, len(pivots)), solution])
    return Echelon(reduced.take(cols=sorted(range(a.ncols), key=order.__getitem__)), pivots)


@echelon.fast
def _by_lifting(a: Matrix) -> Echelon | None:
    """Dixon's lifting stops when the answer is there, where FLINT's rref would work on to Hadamard's bound."""

    def dixon(square: Matrix, right: Matrix) -> Matrix:
        native: Any = to_flint(square)
        return from_flint(QQ, native.solve(to_flint(right)))

    if a.ring != QQ or min(a.shape) < 8 or not has_long_entries(a):
        return None
    return echelon_by_solving(a, dixon)
