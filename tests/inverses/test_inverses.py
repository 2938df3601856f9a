from itertools import product
from random import Random

import pytest

from orelang import inverses, linalg
from orelang.errors import BadArgument, DoesNotExist
from orelang.linalg import Matrix, block_diagonal
from orelang.rings import involution_of
from tests import catalogue
from tests.catalogue import has_hermite_forms, matrix, names, planted, unimodular
from tests.linalg.test_known_answers import in_sympy


@pytest.fixture(params=names(has_hermite_forms))
def ring(request):
    return catalogue.ring(request.param)


def test_reflexive_inverse(ring):
    a = planted(ring, [ring.one, ring.one], 3, 4, Random(1))
    g = inverses.ginv(a, {1, 2})
    assert a * g * a == a and g * a * g == g


def test_planted_drazin_inverse(ring):
    u = unimodular(ring, 3, Random(2))
    back = linalg.inverse(u)
    a = u * matrix(ring, "-1, 0, 0; 0, 0, 1; 0, 0, 0") * back
    core = u * matrix(ring, "-1, 0, 0; 0, 0, 0; 0, 0, 0") * back
    assert linalg.index(a) == 2 and inverses.drazin(a) == core == inverses.group_inverse(core)
    assert inverses.core_nilpotent(a) == (core, a - core)
    with pytest.raises(DoesNotExist, match=r"rank\(A\^2\) is 1, but rank\(A\) is 2"):
        inverses.group_inverse(a)


def test_outer_inverse_is_the_planted_one(ring):
    random = Random(3)
    u, v = unimodular(ring, 2, random), unimodular(ring, 3, random)
    a = u * Matrix.diagonal(ring, [ring.one] * 2, 2, 3) * v
    b, c = linalg.inverse(v).take(cols=[0, 0]), linalg.inverse(u).take([0])
    assert inverses.outer(a, b, c) == b.take(cols=[0]) * c
    assert inverses.is_ginv(a, inverses.outer(a, b, None), {2}) and inverses.is_ginv(a, inverses.outer(a, None, c), {2})


@pytest.mark.parametrize("shape", [(0, 0), (0, 2), (2, 0), (2, 2)])
def test_zero_and_empty_matrices(ring, shape):
    zero = Matrix.zeros(ring, *shape)
    assert inverses.ginv(zero, {1, 2}) == inverses.outer(zero, zero.transpose(), zero.transpose()) == zero.transpose()
    if shape[0] == shape[1]:
        assert inverses.drazin(zero) == zero


@pytest.mark.parametrize("name", ["rationals", "QQ(t)"])
def test_pinv_agrees_with_sympy(name):
    field = catalogue.ring(name)
    a = linalg.random_matrix(field, 3, 4, rank=2)
    ours = in_sympy(inverses.pinv(a, involution_of(field, {})))
    assert ours.subs("t", 5) == in_sympy(a).subs("t", 5).pinv()


@pytest.mark.parametrize("equations", [{1, 3}, {1, 2, 4}, {1, 3, 4}, {1, 5}])
def test_existence_against_a_search_of_all_matrices(equations):
    field = catalogue.ring("GF2")
    star = involution_of(field, {})
    everything = [Matrix(field, [e[:2], e[2:]]) for e in product([field.zero, field.one], repeat=4)]
    for a in everything:
        found = [g for g in everything if inverses.is_ginv(a, g, equations, star)]
        try:
            assert inverses.ginv(a, equations, star) in found
        except DoesNotExist:
            assert not found


def test_outer_inverse_keeps_modules_not_only_spaces():
    integers = catalogue.ring("integers")
    with pytest.raises(DoesNotExist, match="entry 2"):
        inverses.outer(matrix(integers, "1"), matrix(integers, "1"), matrix(integers, "2"))


@pytest.mark.parametrize("equations", [set(), {2}, {1, 3, 5}, {1, 6}])
def test_sets_of_equations_that_are_refused(equations):
    with pytest.raises(BadArgument):
        inverses.ginv(matrix(catalogue.ring("rationals"), "1"), equations)


@pytest.mark.parametrize("name", ["rationals", "GF2", "QQ(t)", "quaternions"])
def test_fitting(name):
    field = catalogue.ring(name)
    nilpotent = block_diagonal([matrix(field, text) for text in ("0, 0, 0; 1, 0, 0; 0, 1, 0", "0, 0; 1, 0", "0")])
    u = unimodular(field, 8, Random(4), steps=12)
    a = u * block_diagonal([nilpotent, matrix(field, "0, 1; 1, 1")]) * linalg.inverse(u)
    basis, core, found = inverses.fitting(a)
    assert found == nilpotent and linalg.rank(core) == 2 and a * basis == basis * block_diagonal([core, found])
