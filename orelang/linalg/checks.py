"""Tests an answer against its defining equations, in exact arithmetic."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random

from orelang.errors import confirm
from orelang.linalg.matrix import Matrix
from orelang.rings.accelerated import accelerated

_CERTAINTY_BITS = 32  # a false equation passes with probability about 2^-32
_FEW_COLUMNS = 2  # up to this many, the products are simply multiplied out


def confirm_products(left: Sequence[Matrix], right: Sequence[Matrix], equation: str) -> None:
    """Confirms that the product of `left` is that of `right`; an empty `right` stands for zero."""
    confirm(products_agree(left, right), equation)


@accelerated
def products_agree(left: Sequence[Matrix], right: Sequence[Matrix]) -> bool:
    """Applies both sides to the same random columns (Freivalds' test), which saves a factor of the matrices' size."""
    probe = probe_for(left[-1])
    product = _apply(left, probe)
    return product == _apply(right, probe) if right else product.is_zero()


def probe_for(matrix: Matrix) -> Matrix | None:
    """Random integer columns to multiply `matrix` by, or None where they would save nothing."""
    ring, random = matrix.ring, Random(matrix.ncols)
    bound = min(ring.characteristic or 2**_CERTAINTY_BITS, 2**_CERTAINTY_BITS)
    count = -(-_CERTAINTY_BITS // (bound.bit_length() - 1))
    if matrix.ncols <= max(count, _FEW_COLUMNS):
        return None
    return Matrix(
        ring, ([ring.from_integer(random.randrange(bound)) for _ in range(count)] for _ in range(matrix.ncols))
    )


def _apply(factors: Sequence[Matrix], probe: Matrix | None) -> Matrix:
    result = factors[-1] if probe is None else factors[-1] * probe
    for factor in reversed(factors[:-1]):
        result = factor * result
    return result
