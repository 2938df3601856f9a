"""Rank, hyper-regularity, one-sided inverses and completion for operators with functions as coefficients."""

from __future__ import annotations

from functools import cache
from itertools import count

from orelang.errors import confirm
from orelang.linalg.ansatz import left_ansatz
from orelang.linalg.invertibility import completing_rows, is_hyperregular, most_unit_rows
from orelang.linalg.matrix import Matrix, Row, multiply, vstack
from orelang.linalg.over_euclidean_rings import euclidean_inner_inverse, euclidean_rank
from orelang.linalg.popov_form import polynomial_ring_of
from orelang.linalg.sparse_systems import short_solution
from orelang.linalg.unit_pivots import UnitReduction
from orelang.rings import Element, Univariate

_DENSE_DEGREE = 100  # an operator of higher degree is likely sparse, and the generic product skips its gaps


def _is_over_functions(a: Matrix) -> bool:
    return isinstance(a.ring, Univariate) and a.ring.has_functions and a.ring.base.is_field


def _weight(c: Element) -> int:
    return int(c.length)


def _tall(a: Matrix) -> Matrix:
    return a.mirror() if a.nrows < a.ncols else a


@multiply.fast
def _multiply(a: Matrix, b: Matrix) -> Matrix | None:
    """Each row of `b` is differentiated once for all rows of `a`, and each coefficient takes one gcd."""
    if not _is_over_functions(a):
        return None
    from orelang.rings.functions import FunctionField

    ring = polynomial_ring_of(a)
    if max(map(ring.degree, a.entries())) > _DENSE_DEGREE:
        return None
    field = ring.base
    assert isinstance(field, FunctionField)

    @cache
    def shifted(i: int, j: int, k: int) -> Element:
        return ring.shift(shifted(i, j, k - 1)) if k else b[i, j]

    def entry(row: Row, j: int) -> Element:
        pairs: dict[int, list[tuple[Element, Element]]] = {}
        for i, f in enumerate(row):
            for k, c in enumerate(ring.coefficients(f)):
                for power, d in enumerate(ring.coefficients(shifted(i, j, k))):
                    if c and d:
                        pairs.setdefault(power, []).append((c, d))
        return ring.from_coefficients([field.dot(pairs.get(k, ())) for k in range(max(pairs, default=-1) + 1)])

    return Matrix(ring, ([entry(row, j) for j in range(b.ncols)] for row in a.rows))


@euclidean_rank.fast
def _rank(a: Matrix) -> int | None:
    """The fewer the rows, the sooner they lead in different columns."""
    return UnitReduction(a.mirror() if a.nrows > a.ncols else a, _weight).rank if _is_over_functions(a) else None


@is_hyperregular.fast
def _is_hyperregular(a: Matrix) -> bool | None:
    if not _is_over_functions(a):
        return None
    tall = _tall(a)
    return UnitReduction(tall, _weight).units == tall.ncols


@euclidean_inner_inverse.fast
def _inner_inverse(a: Matrix) -> list[Matrix] | None:
    if not _is_over_functions(a) or a.nrows < a.ncols or not a.ncols:
        return None
    if (constant := _left_inverse_of_degree(a, 0)) is not None:
        return [constant]
    reduction = UnitReduction(a, _weight)
    if reduction.units < a.ncols:
        return [] if reduction.rank == a.ncols else None
    return [next(found for bound in count(1) if (found := _left_inverse_of_degree(a, bound)) is not None)]


def _left_inverse_of_degree(a: Matrix, bound: int) -> Matrix | None:
    ring, system = polynomial_ring_of(a), left_ansatz(a, bound).transpose()
    if not system.nrows:
        return None
    field = system.ring
    solution = short_solution(system, Matrix.diagonal(field, [field.one] * a.ncols, system.nrows, a.ncols), _weight)
    if solution is None:
        return None
    return Matrix(
        ring, ([ring.from_coefficients(row[i :: a.nrows]) for i in range(a.nrows)] for row in solution.transpose().rows)
    )


@completing_rows.fast
def _completing_rows(a: Matrix) -> Matrix | None:
    """Unit rows are part of a completion exactly when `a` stays hyper-regular without their columns."""
    if not _is_over_functions(a):
        return None
    tall = a.mirror()

    def without(chosen: list[int]) -> list[int]:
        return [j for j in range(a.ncols) if j not in chosen]

    chosen = most_unit_rows(a.ncols, a.ncols - a.nrows, lambda chosen: is_hyperregular(tall.take(without(chosen))))
    identity, kept = Matrix.identity(a.ring, a.ncols), without(chosen)
    others = UnitReduction(tall.take(kept), _weight, complete=True).completing_columns().mirror()
    rows = vstack([identity.take(chosen), others * identity.take(kept)])
    confirm(is_hyperregular(vstack([a, rows]).mirror()), "[A; B] is unimodular")
    return rows
