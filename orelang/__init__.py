"""Exact generalized inverses and normal forms, also where multiplication does not commute."""
