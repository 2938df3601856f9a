"""Seeded primes and points, for everything that works on an image modulo a prime."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random

from flint import fmpz, nmod_poly

from orelang.rings.fields.fraction_field import FractionField

_MOST_PRIMES = 200  # to try until every algebraic generator has a root


class Luck(Random):
    """At 58 bits, FLINT sums thousands of products in two words."""

    def prime(self) -> int:
        candidates = iter(lambda: self.getrandbits(57) | 2**57 | 1, None)
        return next(n for n in candidates if fmpz(n).is_probable_prime())

    def point(self, prime: int) -> int:
        return self.randrange(prime)

    def place(self, field: FractionField) -> tuple[int, list[int]] | None:
        """A prime, and values in `field.order` at which each algebraic generator is a root of its polynomial."""
        for _ in range(_MOST_PRIMES):
            prime = field.characteristic or self.prime()
            if (values := _on_the_roots(field, prime, [self.point(prime) for _ in field.order])) is not None:
                return prime, values
        return None


def _on_the_roots(field: FractionField, prime: int, start: Sequence[int]) -> list[int] | None:
    values = list(start)
    for root in reversed(field.roots):
        parts = field.numerators.coefficients(root.polynomial, root.position)
        polynomial = nmod_poly([p(*values) for p in parts], prime)
        if polynomial.degree() < root.degree or not (zeros := polynomial.roots()):
            return None
        values[root.position] = min(int(zero) for zero, _ in zeros)
    return values
