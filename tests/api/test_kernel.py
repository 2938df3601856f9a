import doctest
import pickle
import re
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import orelang
from tests.scripting import ROOT


@pytest.fixture
def kernel():
    return orelang.Kernel()


def codes(error):
    return [each.code for each in error.value.diagnostics]


def test_the_manual_runs():
    page = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    text = "\n".join(re.findall(r"```pycon\n(.*?)```", page, re.DOTALL))
    outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, "python.md", None, 0))
    assert outcome.attempted > 20 and not outcome.failed
    assert doctest.testmod(orelang) == (0, 2)


def test_nothing_is_loaded_before_it_is_needed():
    program = (
        "import sys, orelang\n"
        "assert 'flint' not in sys.modules\n"
        "kernel = orelang.Kernel(); kernel['A'] = [[1.5, 2]]; hash(kernel.eval('pinv(A)'))\n"
        "assert not {'sympy', 'numpy', 'prompt_toolkit', 'cypari'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program], check=True, timeout=60)
    assert all(getattr(orelang, name).__doc__ and name in dir(orelang) for name in orelang.__all__)


def test_results_have_python_types(kernel):
    results = kernel.run('rank(eye(3))\nprint 1 == 2, "hi", {1, 2}, 2..3\ndivide_right(7, 2) over ZZ')
    assert results[:5] == [3, False, "hi", {1, 2}, range(2, 4)]
    assert [type(each) for each in results] == [int, bool, str, frozenset, range, tuple]
    half = kernel.eval("1/2")
    assert isinstance(half, Fraction) and half == Fraction(1, 2) == pickle.loads(pickle.dumps(half))
    assert str(kernel.eval("factor(12)")) == "2^2*3"


def test_absent(kernel):
    absent = kernel.eval("inverse([1, 2; 2, 4])")
    assert not absent and isinstance(absent, orelang.Absent) and str(absent) == f"does not exist: {absent.reason}"
    kernel["G"] = absent
    assert kernel.eval("exists(G)") is False
    for compute in (lambda: kernel.eval("eye(2)") * absent, lambda: absent * kernel.eval("eye(2)")):
        with pytest.raises(orelang.OreError, match=re.escape(absent.reason)) as error:
            compute()
        assert codes(error) == ["absent-value"]


def test_a_failed_run_changes_nothing(kernel):
    kernel.run("let a = 1")
    with pytest.raises(orelang.OreError) as error:
        kernel.run("let a = 2\nring K = GF(5)\nprint 7\n[1, 2; 2, 4]^-1")
    [fault] = pickle.loads(pickle.dumps(error.value)).diagnostics
    assert (fault.code, fault.line, fault.column, error.value.values) == ("not-invertible", 4, 1, [7])
    assert (kernel["a"], list(kernel), kernel.eval("[1]").ring) == (1, ["a"], "QQ")


def test_failed_assertions_are_raised_at_the_end(kernel):
    with pytest.raises(orelang.OreError) as error:
        kernel.run("assert 1 == 2\nlet a = 3\nassert a == 4")
    assert codes(error) == ["assertion-failed"] * 2 and kernel["a"] == 3


@pytest.mark.parametrize("text", ["", "let a = 1", "1\n2", "print 1, 2", "1 +"])
def test_eval_takes_one_expression(kernel, text):
    with pytest.raises(orelang.OreError) as error:
        kernel.eval(text)
    assert codes(error) == ["syntax"] and "a" not in kernel


def test_names(kernel):
    kernel.run("ring K = QQ(t)")
    kernel["x₁"] = 2
    assert kernel.eval("x1*t") == 2 * kernel["t"] and "t" in kernel and "A" not in kernel
    with pytest.raises(KeyError):
        kernel["A"]
    with pytest.raises(orelang.OreError, match="name-clash"):
        kernel["t"] = 1
    for name in ("a b", "let", "", "_", 3):
        with pytest.raises(ValueError, match="cannot be a name"):
            kernel[name] = 1


def test_a_plain_matrix_takes_the_ring_that_was_current(kernel):
    assert [each.ring for each in kernel.run("use GF(5)\neye(2)\nuse ZZ\neye(2)\neye(2)/2")] == ["GF(5)", "ZZ", "QQ"]


def test_a_kernel_pickles(kernel):
    kernel.run("ring C = QQ[i]/(i^2 + 1)\ninvolution c on C: i -> -i\nlet f(a) = star(a)*i")
    assert pickle.loads(pickle.dumps(kernel)).eval("f(i)") == 1


@pytest.mark.parametrize(
    ("thing", "text"),
    [
        (0.1, "1/10"),
        (1e-20, "1/10^20"),
        (1e22, "10^22"),
        pytest.param(10**5000, "10^5000", id="long"),
        (Decimal("-1.25"), "-5/4"),
        (np.float32(0.1), "1/10"),
        (np.uint64(2**64 - 1), "2^64 - 1"),
        (0.1 - 2j, "1/10 - 2*i"),
        ([1, Fraction(1, 3)], "[1, 1/3]"),
        (((1, 2), (3, 4j)), "[1, 2; 3, 4*i]"),
        ([], "zeros(0, 0)"),
        ([[], []], "zeros(2, 0)"),
        (np.zeros((0, 3)), "zeros(0, 3)"),
        (np.array(3), "3"),
        (np.array([[0.1, 0.2]], dtype=np.float32), "[1/10, 1/5]"),
        (np.array([0.1 + 0.3j], dtype=np.complex64), "[1/10 + 3/10*i]"),
        (np.array([[True], [False]]), "[1; 0]"),
        (np.array([[Fraction(1, 3), 2**70]], dtype=object), "[1/3, 2^70]"),
        ([np.array([1, 2]), np.array([3, 4])], "[1, 2; 3, 4]"),
        ([[np.eye(2), np.ones((2, 1))]], "[1, 0, 1; 0, 1, 1]"),
        ({1, 2}, "{1, 2}"),
        (True, "true"),
    ],
)
def test_what_comes_in(kernel, thing, text):
    kernel.run("use QQ[i]/(i^2 + 1)")
    kernel["a"] = thing
    assert kernel.eval(f"a == {text}") is True


@pytest.mark.parametrize(
    ("thing", "code"),
    [
        (float("nan"), "bad-argument"),
        ([[1, np.inf]], "bad-argument"),
        (np.ma.array([1, 2], mask=[0, 1]), "bad-argument"),
        (1j, "not-in-ring"),
        ([0.5], "not-in-ring"),
        ([[1, 2], [3]], "shape-mismatch"),
        ([1, [2]], "shape-mismatch"),
        (np.zeros((1, 1, 1)), "shape-mismatch"),
        (Decimal("1e999999999"), "limit"),
    ],
)
def test_what_is_refused(kernel, thing, code):
    kernel.run("use ZZ")
    with pytest.raises(orelang.OreError) as error:
        kernel["a"] = thing
    assert codes(error) == [code] and "a" not in kernel


@pytest.mark.parametrize("thing", [None, {"a": 1}, [["t"]], object(), np.array(["1"]), np.array([1], dtype="m8[s]")])
def test_what_is_no_number(kernel, thing):
    with pytest.raises(TypeError):
        kernel["a"] = thing
