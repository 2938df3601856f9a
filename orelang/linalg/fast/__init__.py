"""Faster routines for particular rings. Importing a module plugs its routines in; later ones are tried first."""

# isort: off
from orelang.linalg.fast import flint_matrices as flint_matrices
from orelang.linalg.fast import fraction_free as fraction_free
from orelang.linalg.fast import modular as modular
from orelang.linalg.fast import interpolation as interpolation
from orelang.linalg.fast import rational_algebras as rational_algebras
from orelang.linalg.fast import integer_lattices as integer_lattices
from orelang.linalg.fast import polynomial_matrices as polynomial_matrices
from orelang.linalg.fast import by_determinant as by_determinant
from orelang.linalg.fast import cyclic_smith as cyclic_smith
from orelang.linalg.fast import function_fields as function_fields
from orelang.linalg.fast import ore_hooks as ore_hooks
from orelang.linalg.fast import operators_on_functions as operators_on_functions
