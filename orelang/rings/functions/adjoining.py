"""Builds the model of a list of declarations, deciding all relations among them once."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from math import lcm, prod

from flint import fmpq_mat, fmpz_mat

from orelang import limits
from orelang.errors import InvalidRing, NotInRing, NotInvertible, Unsupported
from orelang.rings.evaluation import evaluate
from orelang.rings.expression import Call, Expression, Symbol, rewritten, symbols, walk
from orelang.rings.fields.fraction import Fraction
from orelang.rings.function_names import FAMILIES
from orelang.rings.functions import elementary
from orelang.rings.functions.declarations import Algebraic, Applied, Declaration, Unknown, Variable
from orelang.rings.functions.dependence import (
    Multiples,
    Periodicity,
    constant_offset,
    exponents,
    is_algebraic_number,
    place,
)
from orelang.rings.functions.elementary import BranchDependent
from orelang.rings.functions.frames import moved, support
from orelang.rings.functions.model import Generator, Model
from orelang.rings.functions.radicals import factors_over
from orelang.rings.functions.signs import is_positive

FIRST_DEPTH = 4  # derivatives that a model holds from the start

# Angles go first so that exp(i*u) is held through sin(u); roots go last, as a finer exponent could make them rational.
_PRIORITY = {"circular": 1, "hyperbolic": 2, "exp": 2, "log": 3, "sqrt": 4, "abs": 5}
_OPEN_PROBLEM = "it is not known whether the constants involved are algebraically independent"


class _Undecided(Exception):
    """Says why the relations of a function to those before it are not known."""


class _NotYet(Exception):
    """An argument needs a function that has not been adjoined."""


def build_model(characteristic: int, declarations: Sequence[Declaration]) -> Model:
    free = [
        Generator(d.name, "variable" if isinstance(d, Variable) else "unknown")
        for d in declarations
        if isinstance(d, Variable | Unknown)
    ]
    pending = [d for d in declarations if isinstance(d, Algebraic | Applied)]
    written = symbols(*(d.minimal if isinstance(d, Algebraic) else d.argument for d in pending))
    depth = max([FIRST_DEPTH, *(name.count("'") for name in written)]) if any(g.kind == "unknown" for g in free) else 0
    model, done = Model(characteristic, free, depth), list[Applied]()
    pending.sort(key=_urgency)
    while pending:
        step = next(d for d in pending if _is_ready(model, d))
        model = _adjoin_named_root(model, step) if isinstance(step, Algebraic) else _adjoin(model, step, done)
        pending.remove(step)
        done += [step] if isinstance(step, Applied) else []
    return model


def _urgency(step: Algebraic | Applied) -> tuple[int, int]:
    """Simple arguments first: the others are then written through them."""
    if isinstance(step, Algebraic):
        return 0, 0
    text = str(step.argument)
    return _PRIORITY[FAMILIES[step.function]], int(text) if text.isdigit() and len(text) < 4 else 1000 + len(text)


def worked_out(model: Model, node: Expression) -> Fraction:
    """An expression in the user's functions."""

    def applied(node: Expression) -> Expression | None:
        if not isinstance(node, Call):
            return None
        value = elementary.function_value(model, node.function, worked_out(model, node.argument))
        if value is None:
            raise _NotYet
        return model.plain_expression(value)

    value: Fraction = evaluate(rewritten(node, applied), model, model.generator)
    return value


def _is_ready(model: Model, step: Algebraic | Applied) -> bool:
    node, own = (step.minimal, {step.name}) if isinstance(step, Algebraic) else (step.argument, set())
    if not symbols(node) - own <= set(model.names):
        return False
    try:
        for part in walk(node):
            if isinstance(part, Call):
                worked_out(model, part)
    except (_NotYet, BranchDependent):
        return False
    return True


def _adjoin_named_root(model: Model, step: Algebraic) -> Model:
    minimal = rewritten(
        step.minimal, lambda node: model.plain_expression(worked_out(model, node)) if isinstance(node, Call) else None
    )
    larger = Model(model.characteristic, [*model.members, Generator(step.name, "algebraic", minimal)], model.depth)
    if not all(g.is_named for g in model.members) and not _is_irreducible(larger, larger.members[-1]):
        raise Unsupported(f"the declared functions hold a root of {step.minimal}, and {step.name} may be any of them")
    return larger


def _adjoin(model: Model, step: Applied, done: Sequence[Applied]) -> Model:
    if model.characteristic:
        raise _no_functions(step, model.characteristic)
    a = worked_out(model, step.argument)
    try:
        larger = _ADJOIN[FAMILIES[step.function]](model, a)
        elementary.function_value(larger, step.function, worked_out(larger, step.argument))
    except NotInvertible:
        raise InvalidRing(f"{step} is not defined") from None
    except BranchDependent:
        others = _related(model, a, done)
        subject = f"how {step} is related to {others}" if others else f"the value of {step}"
        raise Unsupported(f"{subject} depends on a branch, that is, on a sign that is not known") from None
    except _Undecided as reason:
        others = _related(model, a, done)
        raise Unsupported(f"cannot decide the relations of {step}{others and ' to ' + others}: {reason}") from None
    limits.FIELD_DEGREE.check(prod(root.degree for root in larger.roots))
    return larger


def _no_functions(step: Applied, characteristic: int) -> Exception:
    if step.function == "sqrt":
        return Unsupported(f"{step} in characteristic {characteristic}: name the root, as in K[r]/(r^2 - a)")
    return InvalidRing(f"{step} has no meaning in characteristic {characteristic}")


def _related(model: Model, a: Fraction, done: Sequence[Applied]) -> str:
    """The functions before this one that are constant or share a variable with it."""

    def variables(value: Fraction) -> set[str]:
        found = set()
        for g in map(model.member, support(model, [value])):
            if g.kind in ("variable", "unknown"):
                found.add(g.name)
            elif not g.is_named:
                found |= variables(model.argument(g))
        return found

    own = variables(a)
    theirs = [(step, variables(worked_out(model, step.argument))) for step in done]
    return ", ".join(str(step) for step, used in theirs if not used or used & own)


# Exponentials and angles.


def _adjoin_periodic(model: Model, kind: Periodicity, a: Fraction) -> Model:
    multiples = place(model, kind, a)
    if multiples is None:
        offset = constant_offset(model, kind, a)
        if offset is None:
            return model.extended(kind, a)
        known, constant = offset
        model = _adjoin_constant(model, kind, model.from_integer(_denominator(known)) * constant)
        multiples = place(model, kind, moved(a, model))
        assert multiples is not None
    if elementary.is_whole(multiples):
        return model
    if any(q.q != 1 for g, q in multiples.items() if g.kind == "log"):
        radical = elementary.as_radical(model, multiples)
        return _adjoin_root(model, radical.radicand, radical.degree)
    return _refined(model, {g: q for g, q in multiples.items() if g.kind != "log"})


def _adjoin_constant(model: Model, kind: Periodicity, a: Fraction) -> Model:
    """By Lindemann and Weierstrass, exponentials of algebraic numbers have only the evident relations."""
    if not is_algebraic_number(model, a) or any(g.is_constant for g in model.of_kind("log")):
        raise _Undecided(_OPEN_PROBLEM)
    return model.extended(kind, -a if is_positive(model, -a) else a, is_constant=True)


def _denominator(multiples: Multiples) -> int:
    return lcm(*(int(q.q) for q in multiples.values()))


def _refined(model: Model, multiples: Multiples) -> Model:
    """Exchanges generators for finer ones, so that this combination becomes whole.

    The new basis is triangular, constants first: each new exponent is made of the old one and those before it.
    """
    old = sorted(multiples, key=lambda g: (not g.is_constant, model.members.index(g)))[::-1]
    size, scale = len(old), _denominator(multiples)
    limits.DEGREE.check(scale)
    lattice = [[scale * (i == j) for j in range(size)] for i in range(size)] + [[(multiples[g] * scale).p for g in old]]
    basis = fmpq_mat(fmpz_mat(lattice).hnf().tolist()[:size]) / scale
    values, arguments = {}, {}
    for g, in_old, in_new in zip(old, basis.tolist(), basis.inv().tolist(), strict=True):
        whole = {h: q for h, q in zip(old, in_new, strict=True) if q}
        value = (elementary.whole_exp if g.kind == "exp" else elementary.whole_half_tangent)(model, whole)
        columns = exponents(model, "exp" if g.kind == "exp" else "angle")
        argument = model.sum([model.from_rational(q) * columns[h] for h, q in zip(old, in_old, strict=True)])
        values[g.name], arguments[g.name] = model.plain_expression(value), model.plain_expression(argument)
    return _substituted(model, values, arguments)


def _substituted(model: Model, values: Mapping[str, Expression], arguments: Mapping[str, Expression]) -> Model:
    def updated(g: Generator) -> Generator:
        node = arguments.get(g.name, g.argument)
        if node is None:
            return g
        return replace(g, argument=rewritten(node, lambda n: values.get(n.name) if isinstance(n, Symbol) else None))

    tangled = _Undecided("it would make a root that is declared with it rational, on a branch that is not known")
    try:
        finer = Model(model.characteristic, [updated(g) for g in model.members], model.depth)
    except NotInRing:
        raise tangled from None
    if not all(_is_irreducible(finer, g) for g in finer.of_kind("root", "algebraic")):
        raise tangled
    return finer


def _is_irreducible(model: Model, g: Generator) -> bool:
    """Whether the polynomial of the root `g` is so over the generators before it."""
    before = [h for k, h in enumerate(model.members) if h.minimal is None or k < model.members.index(g)]
    below = Model(model.characteristic, before, model.depth)
    root = next(root for root in model.roots if model.order[root.position] == g.name)
    parts = model.numerators.coefficients(root.polynomial, root.position)
    factors = factors_over(below, [moved(model.whole(p), below) for p in parts])
    return len(factors) == 1 and factors[0][1] == 1


# Roots and logarithms.


def _adjoin_root(model: Model, a: Fraction, degree: int) -> Model:
    if elementary.root(model, a, degree) is not None:
        return model
    if degree == 2:
        return model.extended("root", a, degree=2)
    for step in range(2, degree):
        if degree % step == 0 and (partial := elementary.root(model, a, step)) is not None:
            return _adjoin_root(model, partial, degree // step)
    larger = model.extended("root", a, degree=degree)
    if not _is_irreducible(larger, larger.members[-1]):
        raise BranchDependent
    return larger


def _adjoin_log(model: Model, f: Fraction) -> Model:
    if elementary.log(model, f) is not None:
        return model
    found = elementary.split_logarithm(model, f)
    if found is None:
        if all(model.member(name).is_constant or not model.partial(name)(f) for name in model.free_names([f])):
            raise _Undecided(_OPEN_PROBLEM)
        return model.extended("log", f)
    if any(g.is_constant for g in model.members):
        raise _Undecided(_OPEN_PROBLEM)
    number = found.number
    return model.extended(
        "log", model.invert(number) if is_positive(model, model.one - number) else number, is_constant=True
    )


_ADJOIN: dict[str, Callable[[Model, Fraction], Model]] = {
    "circular": lambda model, a: _adjoin_periodic(model, "angle", a),
    "hyperbolic": lambda model, a: _adjoin_periodic(model, "exp", a),
    "exp": lambda model, a: _adjoin_periodic(model, "exp", a),
    "log": _adjoin_log,
    "sqrt": lambda model, a: _adjoin_root(model, a, 2),
    "abs": lambda model, a: model,
}
