"""Theorems 5.1 and 5.2 and proposition 5.1 of Stanimirović et al., at points on and off the polynomials' zeros."""

from itertools import combinations, product
from random import Random

import pytest
import sympy

from orelang.errors import BadArgument, DoesNotExist, NotInvertible
from orelang.inverses import outer, pinv
from orelang.inverses.specialization import rank_polynomial, specialization_polynomial
from orelang.linalg import Matrix, rank
from orelang.rings import QQ, involution_of, substitute
from tests.catalogue import GF, matrix, over, read, ring

FIELDS = [over(QQ, "s", "t"), over(GF(5), "s", "t"), over(ring("complex"), "s", "t")]
ENTRIES = ["0", "1", "s", "t", "s - t", "s*t", "1/(t - 1)", "s/(s + t)", "t^2", "s + 1"]


def drawn(field, nrows, ncols, random):
    entries = ENTRIES + ["1/(t + i)", "s - i"] * ("i" in field.names)
    return Matrix(field, ([read(field, random.choice(entries)) for _ in range(ncols)] for _ in range(nrows)))


def points(field):
    values = [read(field, text) for text in ["-1", "0", "1", "2", *["i", "-i"] * ("i" in field.names)]]
    return [{"s": s, "t": t} for s, t in product(values, repeat=2)]


def at(a, point):
    return a.map(lambda entry: substitute(a.ring, entry, point))


def vanishes(field, p, point):
    return field.is_zero(substitute(field, p, point))


@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_the_rank_is_kept_off_the_zeros(field):
    random, failures = Random(0), 0
    for _ in range(6):
        a = drawn(field, 3, 2, random) * drawn(field, 2, 3, random)
        p, generic = rank_polynomial(a), rank(a)
        for point in points(field):
            try:
                keeps = rank(at(a, point)) == generic
            except NotInvertible:
                keeps = False
            assert keeps or vanishes(field, p, point)
            failures += not keeps
    assert failures > 10


@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_a_square_matrix_of_full_rank_fails_at_every_zero(field):
    random = Random(1)
    for a in filter(lambda a: rank(a) == 2, (drawn(field, 2, 2, random) for _ in range(6))):
        p = rank_polynomial(a)
        for point in (point for point in points(field) if vanishes(field, p, point)):
            with pytest.raises((NotInvertible, DoesNotExist)):
                outer(at(a, point), Matrix.identity(field, 2), None)


@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_outer_commutes_with_substitution_off_the_zeros(field):
    random, checked = Random(2), 0
    for _ in range(6):
        a, b, c = drawn(field, 2, 3, random), drawn(field, 3, 1, random), drawn(field, 1, 2, random)
        if rank(c * a * b):
            x, p = outer(a, b, c), specialization_polynomial(a, b, c)
            for point in (point for point in points(field) if not vanishes(field, p, point)):
                assert at(x, point) == outer(at(a, point), at(b, point), at(c, point))
                checked += 1
    assert checked > 10


def test_the_moore_penrose_inverse_specializes_where_both_are_defined():
    field, random, checked = FIELDS[0], Random(3), 0
    star = involution_of(field, {})
    for a in (drawn(field, 2, 3, random) for _ in range(5)):
        x = pinv(a, star)
        for point in points(field):
            try:
                here, there = at(a, point), at(x, point)
            except NotInvertible:
                continue
            assert there == pinv(here, star)
            checked += 1
    assert checked > 10


def test_against_the_definition_in_sympy():
    field, random = FIELDS[0], Random(4)

    def theirs(a):
        return sympy.sympify(field.text(a).replace("^", "**"))

    for _ in range(4):
        a = drawn(field, 3, 2, random) * drawn(field, 2, 3, random)
        m, choices = sympy.Matrix(3, 3, list(map(theirs, a.entries()))), list(combinations(range(3), rank(a)))
        minor = next(filter(None, (sympy.cancel(m[list(r), list(c)].det()) for r in choices for c in choices)))
        whole = sympy.numer(minor) * sympy.prod(sympy.denom(sympy.cancel(entry)) for entry in m)
        assert sympy.cancel(sympy.sqf_part(whole, *sympy.symbols("s t")) / theirs(rank_polynomial(a))).is_number


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("QQ(t)", "-6*t^3, 0; 0, 1/(2*t + 2)^2", "t^2 + t"),
        ("QQ(t)", "0, 0; 0, 0", "1"),
        ("QQ(t)", "0, 0; 0, t - 1; t, 0", "t^2 - t"),
        ("QQ(q, t)", "(2^40*q + t)^2/(3^30*t - 1)^3/(t - q)", "(2^40*q + t)*(3^30*t - 1)*(q - t)"),
        ("GF5(t)", "2*(t + 1)^5/t^10", "t^2 + t"),
        ("complex(t)", "(1 + i)/(t + i)^2", "t + i"),
        ("complex(t)", "i*(t^2 + 1)*(t - i)*(2*t + 1), 0; 0, 1/t^2", "t*(t^2 + 1)*(2*t + 1)"),
        ("complex(t)", "(t + i)/(3*t), 0; 1/(t + i), (t - 2*i)^3", "t*(t + i)*(t - 2*i)"),
        ("GF4(t)", "a*(t + a)^2", "t + a"),
        ("root of t", "(t - 1)^2", "t - 1"),
        ("QQ[x]", "x^2, x; 0, x/2", "x"),
        ("ZZ[x]", "4*x^2", "x"),
        ("QQ[x][y]", "x^2*y^3", "x*y"),
        ("GF9[x]", "a*(x + a)^3", "x + a"),
        ("integers", "6", "1"),
        ("complex", "i", "1"),
    ],
)
def test_known_polynomials(name, text, expected):
    assert rank_polynomial(matrix(ring(name), text)) == read(ring(name), expected)


def test_a_ring_without_minors():
    with pytest.raises(BadArgument):
        rank_polynomial(matrix(ring("differential"), "D"))
