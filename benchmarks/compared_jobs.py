"""The jobs that run side by side with peers."""

from benchmarks.inputs import Draw, Inputs, grid, thin_factors, unit_triangles
from benchmarks.job import Job

WEYL = "ring K = QQ(t)\nring W = K[D; d/dt]"
_PINV = {"prepare": "let A = F*G", "operation": "let X = pinv(A)", "witness": "X[1, 1]"}
_SMITH = {
    "draw": lambda draw, n: {"A": grid(n, n, lambda: draw.polynomial("x", 2))},
    "operation": "let S, U, V = smith_decomp(A)",
    "answer": ("U", "V"),
    "check": "(U[n, :]*A)*V == S[n, :]",
    "witness": "det(S)",
}
_LOWEST_COEFFICIENT = "subs(coefficient(X, 0), t = 101)"


def with_common_factor(draw: Draw, n: int) -> Inputs:
    half = n // 2
    return {
        "p": draw.operator(n - half, n - half),
        "q": draw.operator(n - half, n - half),
        "h": draw.operator(half, half),
    }


START_UP = Job("start-up", "`ore -e 'rank([1, 2; 3, 4])'`", "", "rank([1, 2; 3, 4])", (2,), speedups={2: 1.2})

COMPARED = [
    Job(
        "pinv-q",
        "Moore-Penrose over QQ, rank n/2",
        "use QQ",
        sizes=(25, 50, 100),
        speedups={100: 1.3},
        draw=lambda draw, n: thin_factors(n, n // 2, draw.digit),
        **_PINV,
    ),
    Job(
        "pinv-qt",
        "Moore-Penrose over QQ(t), rank n-2",
        "ring K = QQ(t)",
        sizes=(6, 10, 16),
        speedups={16: 4},
        draw=lambda draw, n: thin_factors(n, n - 2, lambda: draw.polynomial("t", 1)),
        **_PINV,
    ),
    Job(
        "pinv-qab",
        "Moore-Penrose over QQ(a, b), rank n-2",
        "ring K = QQ(a, b)",
        sizes=(4, 6, 8),
        speedups={8: 4},
        draw=lambda draw, n: thin_factors(n, n - 2, lambda: draw.linear("a", "b")),
        **_PINV,
    ),
    Job(
        "smith-q",
        "Smith form with U and V over QQ[x], degree 2",
        "ring P = QQ[x]",
        sizes=(8, 16, 30),
        speedups={16: 10},
        seconds={30: 25},
        **_SMITH,
    ),
    Job(
        "smith-p",
        "Smith form with U and V over GF(32003)[x], degree 2",
        "ring P = GF(32003)[x]",
        sizes=(10, 20, 40),
        speedups={40: 1},
        **_SMITH,
    ),
    Job(
        "jacobson",
        "Jacobson form with U and V over QQ(t)[D], order 2",
        WEYL,
        "let S, U, V = jacobson_decomp(A)",
        (3, 4, 5),
        lambda draw, n: {"A": grid(n, n, lambda: draw.operator(2, 1))},
        answer=("U", "V"),
        check="(U[1, :]*A)*V == S[1, :]",
        witness="degree(S)",
        speedups={3: 10},
        seconds={5: 25},
    ),
    Job(
        "unimodular",
        "inverse over QQ(t)[D] of L*U, order 1",
        WEYL,
        "let X = inverse(A)",
        (6, 10, 14),
        lambda draw, n: unit_triangles(n, lambda: draw.operator(1, 1)),
        prepare="let A = F*G",
        check="X[n, :]*A == eye(n)[n, :]",
        witness="X[1, 1]",
        speedups={14: 1},
    ),
    Job(
        "ginv-ore",
        "{1}-inverse over QQ(t)[D], n×(n+1), order 1; the peer takes a Jacobson form",
        WEYL,
        "let X = ginv(A)",
        (3, 4, 6),
        lambda draw, n: {"A": grid(n, n + 1, lambda: draw.operator(1, 1))},
        check="A*X[:, 1] == eye(n)[:, 1]",
        witness="degree(A*X[:, 1])",
        speedups={4: 10},
    ),
    Job(
        "gcrd",
        "gcrd in QQ(t)[D], order and degree n",
        WEYL,
        "let X = gcrd(f, g)",
        (10, 20, 30),
        with_common_factor,
        prepare="let f = p*h\nlet g = q*h",
        check="coefficient(h, degree(h))*X == h",
        witness=_LOWEST_COEFFICIENT,
        speedups={20: 1},
    ),
    Job(
        "lclm",
        "lclm in QQ(t)[D], order and degree n",
        WEYL,
        "let X = lclm(f, g)",
        (6, 10, 20),
        lambda draw, n: {"f": draw.operator(n, n), "g": draw.operator(n, n)},
        check="degree(X) == 2*n",
        witness=_LOWEST_COEFFICIENT,
        speedups={20: 1.5},
    ),
    Job(
        "frobenius",
        "product in GF(2^16)[x; Frobenius], degree n",
        "ring F = GF(2^16, a)\nring S = F[x; a -> a^2]",
        "let X = f*g",
        (250, 500, 1000),
        lambda draw, n: {"f": draw.over_binary_field(16, n), "g": draw.over_binary_field(16, n)},
        check="degree(X) == 2*n",
        witness="coefficient(X, n)",
        speedups={1000: 10},
    ),
    START_UP,
]
