"""Faster routines for particular rings. Importing a module plugs its routines in beside the generic ones."""

from orelang.linalg.fast import flint_matrices, fraction_free

__all__ = ["flint_matrices", "fraction_free"]
