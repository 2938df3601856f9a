"""Commutative fields with generators, held as fractions of FLINT polynomials, and factoring over them."""
