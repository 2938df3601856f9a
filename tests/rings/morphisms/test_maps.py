from random import Random

import pytest

from orelang import rings
from orelang.errors import InvalidMap, Unsupported
from orelang.rings import QQ, Automorphism, Derivation, Involution
from tests.catalogue import GF, adjoin, images, over, read, ring


@pytest.mark.parametrize(
    ("domain", "rules"),
    [
        (ring("QQ(t)"), {"t": "3*t - 1/2"}),
        (ring("QQ(t)"), {"t": "(2*t + 1)/(t + 1)"}),
        (ring("QQ(t)"), {"t": "1/t"}),
        (ring("QQ(q, t)"), {"t": "q*t"}),
        (ring("QQ(q, t)"), {"q": "t", "t": "q"}),
        (ring("QQ(q, t)"), {"q": "q + t", "t": "q - t"}),
        (ring("QQ(q, t)"), {"q": "t", "t": "q + t^5"}),
        (ring("QQ(q, t)"), {"q": "q + 1", "t": "(q*t + 1)/(t - q^2)"}),
        (ring("QQ(q, t)"), {"q": "t", "t": "(1 + t)/q"}),
        (ring("complex(t)"), {"i": "-i", "t": "(t + i)/(t - 2)"}),
        (adjoin(ring("QQ(t)"), "r", "r^2 - t"), {"t": "4*t", "r": "-2*r"}),
        (adjoin(QQ, "z", "z^4 + z^3 + z^2 + z + 1"), {"z": "z^2"}),
        (GF(2**200, "a"), {"a": "a^2"}),
        (over(GF(8, "a"), "t"), {"a": "a^2", "t": "a*t + 1"}),
        (ring("quaternions"), {"j": "(3*j + 4*k)/5"}),
        (ring("differential"), {"D": "D + t"}),
        (ring("QQ[x]"), {"x": "2*x + 1"}),
    ],
    ids=str,
)
def test_automorphisms_are_inverted(domain, rules):
    s = Automorphism(domain, images(domain, **rules)).checked()
    a, b = (domain.random_element(Random(seed)) for seed in range(2))
    assert s(a * b) == s(a) * s(b) and s.inverse(s(a)) == a == s(s.inverse(a))


@pytest.mark.parametrize(
    ("kind", "name", "rules", "message"),
    [
        (Automorphism, "QQ(t)", {"t": "t^2"}, "not invertible"),
        (Automorphism, "QQ(t)", {"t": "t + 1/t"}, "not invertible"),
        (Automorphism, "QQ(t)", {"t": "1"}, "not invertible"),
        (Automorphism, "QQ(t)", {"t": "0"}, "has an inverse"),
        (Automorphism, "GF5(t)", {"t": "t^5"}, "not invertible"),
        (Automorphism, "QQ(q, t)", {"q": "q + t", "t": "q + t"}, "not invertible"),
        (Automorphism, "QQ(q, t)", {"q": "t"}, "not invertible"),
        (Automorphism, "ZZ[x]", {"x": "2*x"}, "not invertible"),
        (Automorphism, "QQ[x][y]", {"y": "x*y"}, "not invertible"),
        (Automorphism, "complex", {"i": "2*i"}, r"i\^2 \+ 1 == 0"),
        (Automorphism, "quaternions", {"i": "j"}, "relation"),
        (Involution, "differential", {}, r"D\*t == t\*D \+ 1"),
        (Involution, "differential", {"t": "D", "D": "t"}, "has an inverse"),
        (Involution, "QQ(t)", {"t": "t + 1"}, "undo itself"),
        (Involution, "quaternions", {"i": "-i", "k": "-k"}, r"k == i\*j"),
        (Derivation, "complex", {"i": "1"}, "relation"),
        (Derivation, "GF125", {"a": "1"}, "relation"),
        (Derivation, "quaternions", {"i": "1"}, "relation"),
    ],
)
def test_invalid_maps(kind, name, rules, message):
    with pytest.raises(InvalidMap, match=message):
        kind(ring(name), images(ring(name), **rules)).checked()


def test_undecided_automorphism_is_not_guessed():
    field = ring("QQ(q, t)")
    with pytest.raises(Unsupported):
        Automorphism(field, images(field, q="q^2*t", t="q*t")).checked()


def test_twisted_derivation():
    field = ring("QQ(q, t)")
    jackson = ring("Jackson").delta
    assert jackson(read(field, "t^3")) == read(field, "(q^2 + q + 1)*t^2")
    with pytest.raises(InvalidMap):
        Derivation(field, images(field, q="1", t="1"), ring("Jackson").sigma).checked()


def test_partial_derivative_follows_roots():
    field = adjoin(ring("QQ(t)"), "r", "r^2 - t^2 - 1")
    assert rings.partial_derivative(field, "t")(read(field, "1/r")) == read(field, "-t/r^3")


@pytest.mark.parametrize(
    ("name", "declared_on", "rules"),
    [("complex(t)", "complex", "i -> -i"), ("shift", "shift", "t -> -t"), ("cubic", "cubic", "")],
)
def test_likely_involution(name, declared_on, rules):
    assert rings.involution_of(ring(name), {}) is None
    guess = rings.likely_involution(ring(name), {})
    assert (guess.ring, guess.rules) == (ring(declared_on), rules)


@pytest.mark.parametrize(
    ("text", "adjoint"), [("t*D^3000", "t*D^3000 + 3000*D^2999"), ("t*D^2 + 1/t*D", "t*D^2 + (2 - 1/t)*D + 1/t^2")]
)
def test_adjoints(text, adjoint):
    operators = ring("differential")
    assert rings.involution_of(operators, {})(read(operators, text)) == read(operators, adjoint)
