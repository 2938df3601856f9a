import re
import shutil
import subprocess

import pytest

from orelang.language.report import printed_latex
from orelang.language.session import Session
from orelang.render.latex import name_latex, text_latex
from tests.every_kind import MATRICES, OTHERS
from tests.scripting import RING_SCRIPTS


def latex_of(script):
    values, diagnostics = Session().collect(script)
    assert not diagnostics
    return values[-1].latex()


@pytest.mark.parametrize(
    ("script", "latex"),
    [
        ("[1/2, -1; 0, 3]", r"\begin{bmatrix} \frac{1}{2} & -1 \\ 0 & 3 \end{bmatrix}"),
        ("use QQ(λ)[D; d/dλ]\n(λ + 1)*D^2 - 1/λ", r"\left(\lambda + 1\right) D^{2} - \frac{1}{\lambda}"),
        ("factor(12)", r"2^{2} \cdot 3"),
        ("zeros(0, 2)", r"0_{0 \times 2}"),
        ("{1, 2}", r"\{1, 2\}"),
    ],
)
def test_formulas(script, latex):
    assert latex_of(script) == latex


@pytest.mark.parametrize(
    ("name", "latex"),
    [("x12''", "x_{12}''"), ("theta_max", r"\theta_{\mathit{max}}"), ("θ1", r"\theta_{1}"), ("é", r"{\text{\'{e}}}")],
)
def test_names(name, latex):
    assert name_latex(name) == latex


def test_text_stays_text():
    assert text_latex(r"\input{x} 5%") == r"{\backslash}\text{input}{\{}\text{x}{\}}\text{ 5}{\%}"


def test_text_forms_no_ligatures():
    assert text_latex("a--b?`") == r"\text{a-{}-b?{}`}"


def test_long_formulas_are_broken_into_lines():
    events = []
    Session().run("print random_matrix(60, 60), 7^20000", events.append)
    written = printed_latex(events[0])
    assert max(map(len, written.splitlines())) < 4000
    assert "".join(events[0].values[1].latex().split()) in "".join(written.split())


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_everything_compiles(tmp_path):
    scripts = [f"{ring}\nrandom_matrix(2, 2)*({elements[-1]})" for ring, elements in RING_SCRIPTS.items()]
    scripts += [
        "use QQ(a_b_c, _x, x_, x__1, Ω2, ж, 宽, ñ, Α)\n(a_b_c + _x*x_ + x__1^2 + Ω2*ж + 宽/ñ + Α)^2",
        r'print "a\\b {c} $ & # ^ _ ~ % <|> é ß ∑ \\end", "", eye(12), zeros(0, 0), 1..2, true, QQ, rank',
        "use QQ[x]\nprint inverse([x, 1; 1, x]), smith_decomp([x, 1]), factor(2*x^2 - 2)",
    ]
    events = []
    for script in scripts + MATRICES + OTHERS:
        assert Session().run(script, events.append), events[-1]
    body = "\n".join(map(printed_latex, events))
    document = rf"\documentclass{{article}}\usepackage{{amsmath}}\begin{{document}}{body}\end{{document}}"
    (tmp_path / "all.tex").write_text(document, encoding="ascii")
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "-no-shell-escape", "-draftmode", "all.tex"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert done.returncode == 0, done.stdout[-1500:]


def test_a_huge_matrix_comes_in_bands_of_rows():
    events = []
    Session().run("[100*r + c for r in 1..300, c in 1..100]", events.append)
    bands = printed_latex(events[0]).split("\\]")[:-1]
    assert len(bands) > 1 and max(map(len, bands)) < 100_000
    entries = [number for band in bands for number in re.findall(r"\d+", band.partition("array")[2])]
    assert entries == list(map(str, range(101, 30101)))
