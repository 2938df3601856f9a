"""Normal forms, each confirmed before it is returned."""

from __future__ import annotations

from orelang.errors import confirm
from orelang.linalg.checks import confirm_products
from orelang.linalg.hermite_form import hermite_remainder
from orelang.linalg.matrix import Matrix
from orelang.linalg.solver import Decomposition, solver_for


def hermite_decomp(a: Matrix) -> tuple[Matrix, Matrix]:
    form, left = solver_for(a.ring).hermite(a)
    confirm_products([left, a], [form], "U*A == H")
    return form, left


def hermite(a: Matrix) -> Matrix:
    """Saves the transform, which is much larger than the form, and so confirms only that the rows are kept."""
    form = solver_for(a.ring).hermite(a, transform=False)[0]
    confirm(hermite_remainder(a, form.take(range(form.nonzero_rows())), a.ncols).is_zero(), "A == L*H")
    return form


def popov_decomp(a: Matrix) -> tuple[Matrix, Matrix]:
    form, left = solver_for(a.ring).popov(a)
    confirm_products([left, a], [form], "U*A == P")
    return form, left


def popov(a: Matrix) -> Matrix:
    return popov_decomp(a)[0]


def diagonal_decomp(a: Matrix) -> Decomposition:
    return _confirmed(a, solver_for(a.ring).diagonal(a))


def diagonal(a: Matrix) -> Matrix:
    return diagonal_decomp(a).form


def smith_decomp(a: Matrix) -> Decomposition:
    return _confirmed(a, solver_for(a.ring).smith(a))


def smith(a: Matrix) -> Matrix:
    return _confirmed(a, solver_for(a.ring).smith_for_form(a)).form


def _confirmed(a: Matrix, found: Decomposition) -> Decomposition:
    confirm(found.form.is_diagonal(), "S is diagonal")
    confirm_products([found.left, a, found.right], [found.form], "U*A*V == S")
    return found
