import pytest

from orelang.language.session import Session
from orelang.render.terminal import printable, shortened, width
from tests.scripting import RING_SCRIPTS, output


@pytest.mark.parametrize("declaration", RING_SCRIPTS)
def test_printed_values_read_back(declaration):
    session = Session()
    session.collect(declaration)
    first, last = RING_SCRIPTS[declaration][0], RING_SCRIPTS[declaration][-1]
    shapes = [(1, 1), (1, 3), (3, 1), (2, 2), (0, 2), (2, 0), (0, 0)]
    expressions = [f"-({first})*random_matrix({m}, {n}, seed = {m})*({last})" for m, n in shapes]
    for expression in [*expressions, f"({first} - 1)^3*({last})"]:
        (value,), _ = session.collect(expression)
        assert session.collect(f"assert {value.text()} == {expression}") == ([], [])


@pytest.mark.parametrize("expression", ["-360", "0", "[x^2 - 1, -x^3/2]", "(1 - x^2)/(2*x^2 + 4*x + 2) over QQ(x)"])
def test_factored_values_read_back(expression):
    written = output(f"use QQ[x]\nfactor({expression})")
    assert output(f"use QQ(x)\n{written} == ({expression})") == "true"


def test_factor_changes_only_the_printing():
    assert output("use QQ[x]\nlet f = factor(x^2 - 1)\nprint factor(12), f + 0") == "2^2*3 x^2 - 1"


def test_columns_are_aligned_by_width():
    assert output("use QQ(宽)\n[宽, -1/2; 100, 3]") == "[ 宽, -1/2\n 100,    3]"


def test_print_sets_values_side_by_side():
    assert output('print "A =", [1; 2], {2, 1}, 1 < 2') == "A = [1\n     2]\n{1, 2} true"


def test_a_huge_value_is_summarized():
    values, _ = Session().collect("print random_matrix(200, 200), 10^100000, [1, 2; 3, 4]")
    assert [value.summary() for value in values] == ["200×200 matrix over QQ", "a long number", "[1, 2; 3, 4]"]


def test_text_for_a_terminal():
    assert printable("a\x1b[2J\u202e\x9b\n\tλ") == "a\\x1b[2J\\u202e\\x9b\n\tλ"
    assert width("e\u0301宽") == 3
    assert len(shortened("x" * 500, 60)) <= 60
