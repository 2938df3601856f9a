"""Matrices over ZZ, QQ and GF(p), handed to FLINT whole."""

from __future__ import annotations

from typing import Any

from orelang.linalg.elimination import Echelon, determinant, echelon
from orelang.linalg.hermite_form import pivot_column
from orelang.linalg.matrix import Matrix, multiply
from orelang.rings import Element, Ring


def to_flint(a: Matrix) -> Any | None:
    make = a.ring.flint_matrix()
    return make(a.nrows, a.ncols, list(a.entries())) if make and a.nrows and a.ncols else None


def from_flint(ring: Ring, native: Any) -> Matrix:
    return Matrix(ring, native.tolist(), native.ncols())


@multiply.fast
def _multiply(a: Matrix, b: Matrix) -> Matrix | None:
    native = to_flint(a)
    return None if native is None else from_flint(a.ring, native * to_flint(b))


@echelon.fast
def _echelon(a: Matrix) -> Echelon | None:
    native = to_flint(a)
    if native is None:
        return None
    reduced, rank = native.rref()
    rows = from_flint(a.ring, reduced).take(range(rank))
    return Echelon(rows, [j for row in rows.rows if (j := pivot_column(a.ring, row)) is not None])


@determinant.fast
def _determinant(a: Matrix) -> Element | None:
    native = to_flint(a)
    return None if native is None else native.det()
