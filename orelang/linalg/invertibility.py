"""Inverses on one side and on both, regularity, and unimodular completion."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from orelang.errors import DoesNotExist, confirm
from orelang.linalg.checks import confirm_products
from orelang.linalg.matrix import Matrix, vstack
from orelang.linalg.solver import solver_for
from orelang.linalg.systems import nullspace, rank

_MOST_SELECTIONS = 2000  # of unit rows that `completion` tries before it settles for the best so far


def inner_inverse(a: Matrix, name: str = "A") -> Matrix:
    """A {1}-inverse, not yet confirmed. `name` is what the reason calls `a`."""
    solver = solver_for(a.ring)
    solver.admit(a, name)
    found = solver.inner_inverse(a)
    if found is None:
        raise DoesNotExist(f"{name} {solver.why_irregular(a)}")
    return found


def inverse(a: Matrix) -> Matrix:
    a.require_square("an inverse")
    solver = solver_for(a.ring)
    found = solver.inverse(a)
    if found is None:
        _require_rank(a, a.nrows, "rows")
        raise DoesNotExist(f"A {solver.why_irregular(a)}")
    confirm_products([a, found], [Matrix.identity(a.ring, a.nrows)], "A*X == I")
    return found


def left_inverse(a: Matrix) -> Matrix:
    if a.nrows == a.ncols:
        return inverse(a)
    _require_rank(a, a.ncols, "columns")
    found = inner_inverse(a)
    confirm_products([found, a], [Matrix.identity(a.ring, a.ncols)], "X*A == I")
    return found


def right_inverse(a: Matrix) -> Matrix:
    if a.nrows == a.ncols:
        return inverse(a)
    _require_rank(a, a.nrows, "rows")
    found = inner_inverse(a)
    confirm_products([a, found], [Matrix.identity(a.ring, a.nrows)], "A*X == I")
    return found


def _require_rank(a: Matrix, wanted: int, lines: str) -> None:
    if (actual := rank(a)) < wanted:
        raise DoesNotExist(f"rank(A) is {actual}, less than the number of its {lines}, {wanted}")


def is_unimodular(a: Matrix) -> bool:
    return a.nrows == a.ncols and is_hyperregular(a)


def is_hyperregular(a: Matrix) -> bool:
    """Whether `a` has a left or a right inverse."""
    if rank(a) < min(a.shape):
        return False
    solver = solver_for(a.ring)
    return a.ring.is_division_ring or (solver.inverse if a.nrows == a.ncols else solver.inner_inverse)(a) is not None


def completion(a: Matrix) -> Matrix:
    """The rows that make a wide matrix unimodular, or the columns for a tall one; unit ones as far as possible."""
    if a.nrows > a.ncols:
        left_inverse(a)
        return _complete_rows(a.mirror()).mirror()
    right_inverse(a)
    return _complete_rows(a)


def _complete_rows(a: Matrix) -> Matrix:
    """If the columns of `n` are a basis of the null space, `b` completes `a` exactly when `b*n` is unimodular."""
    kernel, best = nullspace(a), list[int]()
    for selection in islice(_extensible_selections(kernel, []), _MOST_SELECTIONS):
        best = max(best, selection, key=len)
        if len(best) == kernel.ncols:
            break
    rows = Matrix.identity(a.ring, a.ncols).take(sorted(best))
    if len(best) < kernel.ncols:
        rows = vstack([rows, left_inverse(nullspace(vstack([a, rows])))])
    confirm(is_unimodular(rows * kernel), "[A; B] is unimodular")
    return rows


def _extensible_selections(kernel: Matrix, chosen: list[int]) -> Iterator[list[int]]:
    """Depth first, the sets of rows of `kernel` that have a right inverse; a failed trial repeats `chosen`."""
    for row in range(chosen[-1] + 1 if chosen else 0, kernel.nrows) if len(chosen) < kernel.ncols else ():
        if is_hyperregular(kernel.take([*chosen, row])):
            yield [*chosen, row]
            yield from _extensible_selections(kernel, [*chosen, row])
        else:
            yield chosen
