"""Finite potent endomorphisms: some power has finite rank, and linear algebra on its image answers everything."""

from __future__ import annotations

from orelang import linalg
from orelang.errors import BadArgument, DoesNotExist, confirm
from orelang.inverses import spectral_inverses
from orelang.inverses.endomorphisms import vectors
from orelang.inverses.endomorphisms.endomorphism import Endomorphism
from orelang.linalg import Matrix
from orelang.linalg.elimination import echelon
from orelang.linalg.systems import stable_columns
from orelang.rings import Element


def is_finite_potent(f: Endomorphism) -> bool:
    return f.band.is_nilpotent()


class _FiniteImage:
    """The image of the first power of `f` that has finite rank. `f` keeps it, and acts there as `action`."""

    def __init__(self, f: Endomorphism, what: str) -> None:
        if not is_finite_potent(f):
            raise BadArgument(
                f"{what} needs a finite potent endomorphism, and this one is not: "
                "the image of each of its powers has infinite dimension"
            )
        self.exponent, power = 1, f
        while not power.band.is_zero():
            self.exponent, power = self.exponent + 1, power * f
        matrix, self.rows, self.cols = power.finite_part()
        self.basis, self.coordinates = linalg.rank_factors(matrix)
        images = [f(vector) for vector in vectors.from_columns(self.basis, self.rows)]
        self.action = linalg.solve(self.basis, vectors.as_columns(f.ring, images, self.rows))

    @property
    def index(self) -> int:
        return self.exponent + linalg.index(self.action)


def index(f: Endomorphism) -> int:
    """The least `k` for which `f^k` and `f^(k + 1)` have the same image. In infinite dimension it is never 0."""
    return _FiniteImage(f, "index").index


def trace(f: Endomorphism) -> Element:
    return _FiniteImage(f, "trace").action.trace()


def core_space(f: Endomorphism) -> tuple[Matrix, Matrix]:
    """Columns in echelon form that span the subspace on which `f` is invertible, and the matrix of `f` there."""
    image = _FiniteImage(f, "core_space")
    spanning = image.basis * stable_columns(image.action)[1]
    basis = vectors.from_columns(echelon(spanning.transpose()).rows.transpose(), image.rows)
    images, used = [f(vector) for vector in basis], vectors.support(basis)
    core = linalg.solve(vectors.as_columns(f.ring, basis, used), vectors.as_columns(f.ring, images, used))
    confirm(vectors.support(images) == used and linalg.rank(core) == core.nrows, "f is invertible on W")
    return vectors.as_columns(f.ring, basis, range(1, max(used, default=0) + 1)), core


def drazin(f: Endomorphism) -> Endomorphism:
    return _drazin(f, _FiniteImage(f, "drazin"))


def group_inverse(f: Endomorphism) -> Endomorphism:
    image = _FiniteImage(f, "the group inverse")
    if (found := image.index) > 1:
        raise DoesNotExist(f"index(f) is {found}, so f^2 has a smaller image than f")
    return _drazin(f, image)


def core_nilpotent(f: Endomorphism) -> tuple[Endomorphism, Endomorphism]:
    core = f * _drazin(f, _FiniteImage(f, "core_nilpotent")) * f
    return core, f - core


def _drazin(f: Endomorphism, image: _FiniteImage) -> Endomorphism:
    """For every `k`, the Drazin inverse `g` is `g^(k + 1)*f^k`, and so is needed only on the image of `f^k`."""
    on_image = spectral_inverses.drazin(image.action).power(image.exponent + 1)
    g = Endomorphism.finite(image.basis * on_image * image.coordinates, image.rows, image.cols)
    projection, power = f * g, f.power(image.index)
    confirm(projection == g * f, "f*g == g*f")
    confirm(g * projection == g, "g*f*g == g")
    confirm(projection * power == power, "g*f^(k + 1) == f^k")
    return g
