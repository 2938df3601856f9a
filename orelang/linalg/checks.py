"""Tests an answer against its defining equations, in exact arithmetic.

A product is not multiplied out but compressed: random integer rows are put on its left and random integer columns on
its right (Freivalds' test). That saves a factor of the matrices' size, and nearly all products of two large entries.
"""

from __future__ import annotations

from collections.abc import Sequence
from random import Random

from orelang.errors import confirm
from orelang.linalg.matrix import Matrix
from orelang.rings import Ring
from orelang.rings.accelerated import accelerated
from orelang.rings.ring import Function

_CERTAINTY_BITS = 32  # a false equation passes with probability about 2^-32


def confirm_products(left: Sequence[Matrix], right: Sequence[Matrix], equation: str) -> None:
    """Confirms that the product of `left` is that of `right`; an empty `right` stands for zero."""
    confirm(products_agree(left, right), equation)


@accelerated
def products_agree(left: Sequence[Matrix], right: Sequence[Matrix]) -> bool:
    ring = left[0].ring
    rows, columns = _probe(ring, left[0].nrows, 1, seed=1).transpose(), _probe(ring, left[-1].ncols, 1, seed=2)
    product = _compress(rows, left, columns)
    return product == _compress(rows, right, columns) if right else product.is_zero()


def confirm_hermitian(factors: Sequence[Matrix], involution: Function, equation: str) -> None:
    confirm(is_hermitian(factors, involution), equation)


@accelerated
def is_hermitian(factors: Sequence[Matrix], involution: Function) -> bool:
    """Whether the product of `factors` is its own star. Every involution fixes the integers of the probe."""
    probe = _probe(factors[0].ring, factors[0].nrows, 2, seed=3)
    product = _compress(probe.transpose(), factors, probe)
    return product == product.star(involution)


def _probe(ring: Ring, size: int, batches: int, seed: int) -> Matrix:
    """Random integer columns, more in a small characteristic; the identity where that is no wider."""
    bound, random = min(ring.characteristic or 2**_CERTAINTY_BITS, 2**_CERTAINTY_BITS), Random(seed)
    count = batches * -(-_CERTAINTY_BITS // (bound.bit_length() - 1))
    if size <= count:
        return Matrix.identity(ring, size)
    return Matrix(ring, ([ring.from_integer(random.randrange(bound)) for _ in range(count)] for _ in range(size)))


def _compress(rows: Matrix, factors: Sequence[Matrix], columns: Matrix) -> Matrix:
    first, *rest = factors
    for factor in reversed(rest):
        columns = factor * columns
    return rows * first * columns
