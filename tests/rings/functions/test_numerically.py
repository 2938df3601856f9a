"""Random expressions, computed and printed here, must keep the value that mpmath gives their source text."""

from random import Random

import pytest

from orelang import rings
from orelang.errors import NotInvertible
from tests import catalogue
from tests.catalogue import read, with_functions
from tests.rings.functions.oracle import agree, numeric

# The base, what is declared, and further members of the field.
FIELDS = [
    ("rationals", "t, x(t), y(t), sin(x), cos(y)", "x'; cos(2*x); tan(x/2); sin(x - y); cot(y); sec(x + 2*y)"),
    ("rationals", "t, s, sin(t + s), sin(t - s), sin(t)", "cos(s); cos(2*s); tan(t + s)"),
    ("rationals", "t, sin(2*t), cos(3*t), sin(t + 1)", "sin(t); cos(1); tan(t/2); csc(6*t)"),
    ("rationals", "t, s, sin(t), sin(s), cos((t + s)/2)", "sin((t - s)/2); tan(t/2)"),
    ("rationals", "t, x(t), tan(x), tanh(t)", "sin(x); tan(2*x); cosh(t); exp(t); coth(t/2)"),
    ("rationals", "t, s, exp(t), exp(s), exp((t + 2*s)/3), sinh(t/2)", "exp(t/2); cosh(s); sech(t + s)"),
    ("rationals", "t, exp(t), exp(exp(t)), exp((t + exp(t))/2), exp(t/3 + 1)", "exp(3); exp(exp(t) - t)"),
    ("rationals", "t, x(t), log(t), log(2*t + 2), log(t + 1), log(x)", "log(4*t^2/(t + 1)); log(t*x); exp(2*log(x))"),
    ("rationals", "t, log(t), exp(log(t)/2), exp(log(t)/3), sin(log(t))", "sqrt(t^3); exp(5*log(t)/6); log(sqrt(t))"),
    ("rationals", "t, x(t), sqrt(1 + x'^2), sqrt(x), sqrt(t)", "sqrt(4*t*x); sqrt((1 + x'^2)^3); sqrt(t^2*x^4)"),
    ("rationals", "t, sqrt(1 - t), sqrt(1 + t), log(1 - t)", "sqrt(1 - t^2); log(sqrt(1 - t))"),
    ("rationals", "t, x(t), sin(x), exp(sin(x)), sqrt(2 + cos(x))", "log(exp(2*sin(x))); sqrt((2 + cos(x))^3)"),
    ("rationals", "t, exp(t), sqrt(exp(t)), sqrt(2*exp(t))", "exp(t/2); sqrt(2); cosh(t/2)"),
    ("rationals", "sqrt(8), sqrt(3), sqrt(6), sqrt(1 + sqrt(2)), sqrt(-1)", "sqrt(5 - 2*sqrt(6)); sqrt(-3)"),
    ("complex", "t, sin(t), exp(i*t), exp(t)", "exp((1 - i)*t); cosh(i*t); sin(i*t); tan(t/2); i"),
    ("complex", "t, s, exp(i*t/2), exp(i*t + s), sin(t/3)", "cos(t/6); exp(s); i"),
    ("complex", "t, sin(t), exp(t), exp((1 + i)*t/2)", "exp((1 - i)*t/2); i"),
]


def field_and_atoms(base, declared, more):
    atoms = [atom.replace("(t)", "") if atom[0] in "xy" else atom for atom in declared.split(", ")]
    return with_functions(catalogue.ring(base), declared), atoms + more.split("; ")


def random_text(atoms, random):
    def term():
        return "*".join([str(random.randint(1, 3)), *random.choices(atoms, k=random.randint(0, 2))])

    return f"({term()} - {term()})/({random.choice(atoms)} + {random.choice([0, 1, 1, term()])})"


@pytest.mark.parametrize("case", FIELDS, ids=[declared for _, declared, _ in FIELDS])
def test_printed_values_are_right_and_read_back(case):
    (field, atoms), random = field_and_atoms(*case), Random(1)
    for seed, text in enumerate([*atoms, *(random_text(atoms, random) for _ in range(4))]):
        try:
            a = read(field, text)
        except NotInvertible:
            continue
        for spelling in map(str, field.spellings(a)):
            assert agree(numeric(text, seed), numeric(spelling, seed)), (text, spelling)
        assert read(field, field.text(a)) == a == read(field, str(field.factored(a)))


@pytest.mark.parametrize("case", [case for case in FIELDS if case[1].startswith("t")], ids=lambda case: case[1])
def test_derivatives(case):
    field, atoms = field_and_atoms(*case)
    derive = rings.partial_derivative(field, "t")
    for seed, text in enumerate(atoms[: len(case[1].split(", "))]):
        second = field.text(derive(derive(read(field, f"{text}*{atoms[1]}"))))
        assert agree(numeric(f"{text}*{atoms[1]}", seed, derivatives=2), numeric(second, seed)), text
