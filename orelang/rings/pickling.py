"""Teaches `pickle` FLINT's types. With that and `Ring.__reduce__`, whatever is made of elements pickles by itself."""

import copyreg
import gc
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

import flint

Recipe = tuple[Callable[..., Any], tuple[Any, ...]]


def _context(a: Any, kind: type) -> Any:
    """python-flint has no attribute for the context of a scalar, but shows it to the garbage collector."""
    return next(each for each in gc.get_referents(a) if isinstance(each, kind))


def _integers(p: Any) -> tuple[int, ...]:
    return tuple(map(int, p.coeffs()))


@lru_cache(maxsize=64)
def _finite_field(prime: int, modulus: Sequence[int]) -> flint.fq_default_ctx:
    return flint.fq_default_ctx(modulus=flint.fmpz_mod_poly_ctx(prime)(list(modulus)))


def _member(context: Any, data: Any) -> Any:
    return context(data)


def _sparse_context(kind: Any, options: dict[str, Any]) -> Any:
    return kind.get(**options)


def _sparse_member(context: Any, terms: Any) -> Any:
    return context.from_dict(terms)


def _of_sparse_context(context: Any) -> Recipe:
    options = {"names": context.names(), "ordering": context.ordering().value}
    if hasattr(context, "modulus"):
        options["modulus"] = int(context.modulus())
    return _sparse_context, (type(context), options)


def _of_sparse(p: Any) -> Recipe:
    return _sparse_member, (p.context(), {tuple(map(int, exponents)): c for exponents, c in p.to_dict().items()})


def _of_matrix(m: Any) -> Recipe:
    return type(m), (m.nrows(), m.ncols(), m.entries())


_RECIPES: dict[type, Callable[[Any], Recipe]] = {
    flint.nmod: lambda a: (flint.nmod, (int(a), a.modulus())),
    flint.fmpz_mod: lambda a: (_member, (_context(a, flint.fmpz_mod_ctx), int(a))),
    flint.fq_default: lambda a: (_member, (_context(a, flint.fq_default_ctx), list(map(int, a.to_list())))),
    flint.fmpz_poly: lambda p: (flint.fmpz_poly, (list(_integers(p)),)),
    flint.fmpq_poly: lambda p: (flint.fmpq_poly, (p.numer(), p.denom())),
    flint.nmod_poly: lambda p: (flint.nmod_poly, (list(_integers(p)), p.modulus())),
    flint.fmpz_mod_poly: lambda p: (_member, (p.context(), list(_integers(p)))),
    flint.fq_default_poly: lambda p: (_member, (p.context(), p.coeffs())),
    flint.fmpz_mod_ctx: lambda context: (flint.fmpz_mod_ctx, (context.modulus(),)),
    flint.fmpz_mod_poly_ctx: lambda context: (flint.fmpz_mod_poly_ctx, (context.modulus(),)),
    flint.fq_default_ctx: lambda context: (_finite_field, (int(context.prime()), _integers(context.modulus()))),
    flint.fq_default_poly_ctx: lambda context: (flint.fq_default_poly_ctx, (context.base_field(),)),
    **dict.fromkeys((flint.fmpz_mpoly, flint.nmod_mpoly, flint.fmpz_mod_mpoly), _of_sparse),
    **dict.fromkeys((flint.fmpz_mpoly_ctx, flint.nmod_mpoly_ctx, flint.fmpz_mod_mpoly_ctx), _of_sparse_context),
    **dict.fromkeys((flint.fmpz_mat, flint.fmpq_mat), _of_matrix),
}


def register() -> None:
    for kind, recipe in _RECIPES.items():
        copyreg.pickle(kind, recipe)
