"""Automorphisms, derivations and involutions."""
