"""Over small fields, a family is exactly the set that a search through all matrices finds, each member once."""

from itertools import product
from random import Random

import pytest

from orelang.errors import DoesNotExist
from orelang.inverses import is_ginv
from orelang.inverses.families import all_ginv, all_outer, all_solutions, urquhart
from orelang.linalg import Matrix, hstack, rank, vstack
from orelang.rings import Involution
from tests.catalogue import GF, images, matrix

EQUATION_SETS = [{1}, {1, 2}, {1, 3}, {1, 4}, {1, 2, 3}, {1, 2, 4}, {1, 3, 4}, {1, 2, 3, 4}, {1, 5}, {1, 2, 5}]


def elements(field):
    digits = [field.from_integer(k) for k in range(field.characteristic)]
    return [u + w * field.generator("a") for u in digits for w in digits] if field.names else digits


def matrices(field, nrows, ncols):
    rows = product(elements(field), repeat=ncols)
    return [Matrix(field, chosen, ncols) for chosen in product(list(rows), repeat=nrows)]


def assert_is_the_set(build, wanted, candidates):
    if not wanted:
        with pytest.raises(DoesNotExist):
            build()
        return
    family = build()
    members = [family.member(row) for row in product(elements(family.ring), repeat=family.dimension)]
    assert sorted(map(repr, members)) == sorted(map(repr, wanted))
    assert family.size() == len(wanted)
    assert [x for x in candidates if family.contains(x)] == wanted


def check_all_sets(a, involution):
    candidates = matrices(a.ring, a.ncols, a.nrows)
    inner = [x for x in candidates if a * x * a == a]
    for equations in EQUATION_SETS if a.nrows == a.ncols else EQUATION_SETS[:-2]:
        wanted = [x for x in inner if is_ginv(a, x, equations, involution)]
        tried = [x for k, x in enumerate(candidates) if k % 9 == 0 or a * x * a == a]
        assert_is_the_set(lambda equations=equations: all_ginv(a, equations, involution), wanted, tried)


@pytest.mark.parametrize(
    ("order", "nrows", "ncols"), [(2, 2, 2), (2, 1, 3), (2, 3, 2), (3, 2, 2), (3, 2, 1), (2, 0, 2)]
)
def test_every_set_of_equations(order, nrows, ncols):
    everything = matrices(GF(order), nrows, ncols)
    for a in Random(0).sample(everything, min(len(everything), 16)):
        check_all_sets(a, Involution(a.ring, {}))


@pytest.mark.parametrize(
    ("order", "text"),
    [
        (2, "1, 1, 0; 0, 0, 1; 1, 1, 1"),
        (2, "0, 1, 0; 0, 0, 1; 0, 0, 0"),
        (3, "1, 1, 1; 0, 0, 0"),
        (3, "1, 2; 1, 2; 1, 2"),
    ],
)
def test_isotropic_rows_and_columns(order, text):
    check_all_sets(matrix(GF(order), text), Involution(GF(order), {}))


@pytest.mark.parametrize("text", ["1, a; 0, 0", "a, 0; 0, 0", "1, a; a, a^2", "0, a; 0, 0", "1, 0; a, 0"])
def test_an_involution_that_is_not_the_identity(text):
    field = GF(4, "a")
    check_all_sets(matrix(field, text), Involution(field, images(field, a="a^2")))


def triples(order, shapes, count):
    random, pools = Random(order), [matrices(GF(order), *shape) for shape in shapes]
    return [[random.choice(pool) for pool in pools] for _ in range(count)]


@pytest.mark.parametrize(
    ("order", "shapes"), [(2, [(2, 3), (3, 2), (2, 2)]), (2, [(3, 2), (2, 1), (2, 3)]), (3, [(2, 2), (2, 2), (1, 2)])]
)
def test_outer_inverses(order, shapes):
    for a, b, c in triples(order, shapes, 20):
        candidates = matrices(a.ring, a.ncols, a.nrows)
        outer = [x for x in candidates if x * a * x == x]
        columns = [x for x in outer if rank(x) == rank(b) == rank(hstack([x, b]))]
        rows = [x for x in outer if rank(x) == rank(c) == rank(vstack([x, c]))]
        assert_is_the_set(lambda a=a, b=b: all_outer(a, b, None), columns, candidates)
        assert_is_the_set(lambda a=a, c=c: all_outer(a, None, c), rows, candidates)
        assert_is_the_set(lambda a=a, b=b, c=c: all_outer(a, b, c), [x for x in rows if x in columns], candidates)

        core = c * a * b
        products = [b * g * c for g in matrices(a.ring, core.ncols, core.nrows) if core * g * core == core]
        wanted = [x for x in candidates if x in products] if rank(core) in (rank(b), rank(c)) else []
        assert_is_the_set(lambda a=a, b=b, c=c: urquhart(a, b, c), wanted, candidates)


@pytest.mark.parametrize(("order", "shapes"), [(2, [(2, 3), (2, 2), (2, 2)]), (3, [(1, 2), (2, 2), (1, 2)])])
def test_solutions(order, shapes):
    for a, b, c in triples(order, shapes, 25):
        candidates = matrices(a.ring, a.ncols, b.nrows)
        wanted = [x for x in candidates if a * x * b == c]
        assert_is_the_set(lambda a=a, b=b, c=c: all_solutions(a, b, c), wanted, candidates)
