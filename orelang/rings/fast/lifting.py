"""Solves a linear system over ZZ[t] at a cost that follows the size of the answer, not a bound for it.

Modulo each prime the solution is expanded in a power series at a random point until Padé approximation settles on a
denominator. The images are joined by Chinese remaindering until they settle on integers. The caller verifies.
"""

from __future__ import annotations

from collections.abc import Sequence
from random import Random
from typing import Any, NamedTuple

from flint import fmpz, fmpz_poly, nmod_mat, nmod_poly

from orelang.rings.fast.racing import Steps
from orelang.rings.numerators import Polynomial

_SPARE_TERMS = 2  # of a series, that a fraction must explain beyond those that determine it
_SPARE_BITS = 24  # likewise, of a residue
_MOST_UNLUCKY = 4


class Luck(Random):
    """The source of primes and points. At 58 bits, FLINT sums thousands of products in two words."""

    def prime(self) -> int:
        candidates = iter(lambda: self.getrandbits(57) | 2**57 | 1, None)
        return next(n for n in candidates if fmpz(n).is_probable_prime())

    def point(self, prime: int) -> int:
        return self.randrange(prime)


class System(NamedTuple):
    """A square matrix, as `(equation, unknown, coefficient)`. Unknowns from `driving` on have constant coefficients."""

    size: int
    driving: int
    entries: list[tuple[int, int, Polynomial]]
    targets: list[int]  # each is a right-hand side, with 1 in that equation and 0 in the others
    outputs: list[int]  # the unknowns that are wanted


def solve(system: System, luck: Luck) -> Steps[list[list[Polynomial]] | None]:
    """For each target, a common denominator and then the numerators of the outputs. None after too much bad luck."""
    answers = [_Remainders() for _ in system.targets]
    terms, unlucky = 0, 0
    while unlucky <= _MOST_UNLUCKY:
        prime = luck.prime()
        found = yield from _solve_modulo(system, prime, luck.point(prime), terms)
        if found is None or not all(answer.accepts(row, prime) for answer, row in zip(answers, found, strict=True)):
            unlucky += 1
            continue
        terms = max(row[0].degree() + max(map(len, row)) for row in found) + _SPARE_TERMS
        yield sum(len(p) + 5 for row in found for p in row) * (0.3 + answers[0].modulus.bit_length() / 4000)
        for answer, row in zip(answers, found, strict=True):
            answer.add(row, prime)
        if all(answer.settled for answer in answers):
            return [answer.settled for answer in answers]
    return None


def _solve_modulo(system: System, prime: int, point: int, terms: int) -> Steps[list[list[Any]] | None]:
    """With `terms` of the series, or with as many as it takes where that is 0."""
    size, count = system.size, len(system.targets)
    depth = max(1, *(p.degree() for _, _, p in system.entries))
    yield sum(2 + len(p) * (0.2 + len(p) / 500) for _, _, p in system.entries)
    yield size * size * (size + depth * system.driving) / 800
    try:
        series = _Series(system, depth, prime, point)
    except ZeroDivisionError:
        return None
    length, longest = terms or 8, 2 * depth * size + 2 * _SPARE_TERMS
    while True:
        yield (length - series.length) * (3 + depth * system.driving * count * (0.04 + size / 1000))
        yield count * length * (2 + length / 100 + len(system.outputs) / 10)
        series.extend(length)
        found = series.fractions()
        if found is not None or terms or length > longest:
            return found
        length += length // 3 + 2


class _Series:
    """The solution in powers of `t - point`. Each term is one fixed matrix times the `depth` terms before it."""

    def __init__(self, system: System, depth: int, prime: int, point: int) -> None:
        size, driving, count = system.size, system.driving, len(system.targets)
        constant, higher = nmod_mat(size, size, prime), nmod_mat(size, depth * driving, prime)
        there = nmod_poly([point, 1], prime)
        for equation, unknown, p in system.entries:
            expansion = nmod_poly(p, prime).compose(there)
            constant[equation, unknown] = expansion[0]
            for k, c in enumerate(expansion.coeffs()[1:]):
                higher[equation, k * driving + unknown] = c
        inverse: Any = constant.inv()
        self._system, self._prime, self._back = system, prime, nmod_poly([-point, 1], prime)
        self._recurrence = -inverse * higher
        self._terms = [inverse[unknown, target] for unknown in range(size) for target in system.targets]
        self._window = self._terms[: driving * count] + [0] * ((depth - 1) * driving * count)
        self._weights = Random(point).choices(range(1, prime), k=len(system.outputs) + 1)
        self.length = 1

    def extend(self, length: int) -> None:
        count, window = len(self._system.targets), self._window
        step = self._system.driving * count
        for _ in range(self.length, length):
            term = (self._recurrence * nmod_mat(len(window) // count, count, window, self._prime)).entries()
            self._terms += term
            window = term[:step] + window[:-step]
        self._window, self.length = window, length

    def fractions(self) -> list[list[Any]] | None:
        """For each target, a monic denominator and the numerators, as polynomials in `t`."""
        system, count, found = self._system, len(self._system.targets), []
        for target in range(count):
            columns = (self._terms[unknown * count + target :: system.size * count] for unknown in system.outputs)
            series = [nmod_poly(column, self._prime) for column in ([1], *columns)]
            mixed = sum(s * weight for s, weight in zip(series, self._weights, strict=True))
            approximant = _pade(mixed, self.length)
            if approximant is None:
                return None
            found.append((series, *approximant))
        return [[s.mul_low(den, length).compose(self._back) for s in series] for series, den, length in found]


def _pade(series: Any, length: int) -> tuple[Any, int] | None:
    """The monic denominator and the numerator's length. At a random point only the true fraction leaves terms over."""
    one = nmod_poly([1], series.modulus())
    previous, current, earlier, cofactor = one.left_shift(length), series, one - one, one
    while current:
        if previous.degree() - current.degree() > _SPARE_TERMS:
            return cofactor * (1 / cofactor.leading_coefficient()), len(current)
        quotient, rest = divmod(previous, current)
        previous, current, earlier, cofactor = current, rest, cofactor, earlier - quotient * cofactor
    return None


class _Remainders:
    """One target's polynomials modulo the product of the primes so far; `settled` once they are known over ZZ."""

    def __init__(self) -> None:
        self.modulus = fmpz(1)
        self.settled: list[Polynomial] = []
        self._residues: list[Any] = []

    def accepts(self, images: Sequence[Any], prime: int) -> bool:
        """An unlucky prime shows in the degree of the denominator."""
        return bool(self.modulus % prime) and (not self._residues or images[0].degree() == self._residues[0].degree())

    def add(self, images: Sequence[Any], prime: int) -> None:
        if self.settled:
            return
        inverse = pow(int(self.modulus % prime), -1, prime)
        known = self._residues or [fmpz_poly()] * len(images)
        steps = ((image - nmod_poly(p, prime)) * inverse for p, image in zip(known, images, strict=True))
        self._residues = [
            p + fmpz_poly(list(map(int, step.coeffs()))) * self.modulus for p, step in zip(known, steps, strict=True)
        ]
        self.modulus *= prime
        self.settled = _integers(self._residues, self.modulus)


def _integers(residues: Sequence[Any], modulus: fmpz) -> list[Polynomial]:
    """The small polynomials that are one multiple of the residues; none while the modulus is too small.

    The multiplier is sought from the top coefficients, which are the shortest, and then serves for the long ones.
    """
    scale, small, half = fmpz(1), modulus >> _SPARE_BITS, modulus >> 1
    found: list[Polynomial] = []
    for p in residues:
        while True:
            coefficients = [(c * scale + half) % modulus - half for c in p.coeffs()]
            large = next((c for c in reversed(coefficients) if abs(c) > small), None)
            if large is None:
                break
            factor = _denominator(int(large % modulus), int(modulus))
            if factor is None or scale * factor > small:
                return []
            scale, found = scale * factor, [q * factor for q in found]
        found.append(fmpz_poly(coefficients))
    return found if max(p.height_bits() for p in found) <= small.bit_length() else []


def _denominator(residue: int, modulus: int) -> int | None:
    """Of a fraction far shorter than the modulus, which shows as a huge quotient in Euclid's algorithm (Monagan)."""
    previous, current, earlier, cofactor = modulus, residue, 0, 1
    while current:
        quotient, rest = divmod(previous, current)
        if quotient >> _SPARE_BITS and abs(cofactor) > 1:
            return abs(cofactor)
        previous, current, earlier, cofactor = current, rest, cofactor, earlier - quotient * cofactor
    return None
