"""Maps of a field of functions. Functions follow their arguments, and each image is found when it is first needed."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, lru_cache
from typing import TYPE_CHECKING

from flint import fmpq

from orelang.rings.functions import elementary
from orelang.rings.functions.declarations import MissingFunction
from orelang.rings.functions.element import Analytic, deepest
from orelang.rings.functions.frames import positions_in
from orelang.rings.functions.model import Generator, Model
from orelang.rings.ring import Element, Function, Images, Ring, unchanged

if TYPE_CHECKING:
    from orelang.rings.functions.field import FunctionField

Extension = Callable[[Model, Images], Function]


def derivation(field: FunctionField, images: Images) -> Function:
    @cache
    def image(name: str) -> Analytic | None:
        g = field.model.member(name)
        if g.is_named:
            return field.derivative_of(name, images) or None
        inner = derive(Analytic(field.model.argument(g)))
        return _slope(field.model, g) * inner if inner else None

    derive = _extended(image, lambda model, moving: model.derivation(moving, None), lambda _: field.zero)
    return derive


def _slope(model: Model, g: Generator) -> Analytic:
    """The derivative of a generator by its argument."""
    value, argument = model.value(g), model.argument(g)
    match g.kind:
        case "exp":
            return Analytic(value)
        case "angle":
            return Analytic((model.one + value * value) * model.from_rational(fmpq(1, 2)))
        case "log":
            return Analytic(model.invert(argument))
    return Analytic(model.divide(value, model.from_integer(g.degree) * argument))


def homomorphism(field: FunctionField, images: Images) -> Function:
    if not images:
        return unchanged

    @cache
    def image(name: str) -> Analytic | None:
        g = field.model.member(name)
        if g.is_named:
            found = field.image_of(name, images)
            return None if found == field.generator(name) else found
        argument = Analytic(field.model.argument(g))
        moved = send(argument)
        return None if moved == argument else _function_of(field, g, moved)

    send = _extended(image, lambda model, moving: model.homomorphism(moving), unchanged)
    return send


def _function_of(field: FunctionField, g: Generator, a: Analytic) -> Element:
    """The function that `g` stands for, of another argument."""
    if g.kind == "angle":
        return field.divide(field.apply_function("sin", a), field.one + field.apply_function("cos", a))
    if g.kind != "root" or g.degree == 2:
        return field.apply_function("sqrt" if g.kind == "root" else g.kind, a)
    call = f"exp(log({field.text(a)})/{g.degree})"
    try:
        found = elementary.root(a.model, a.flat, g.degree)
    except elementary.BranchDependent:
        raise elementary.unknown_branch(call, field) from None
    if found is None:
        raise MissingFunction(f"{call} is not in {field}", call)
    return Analytic(found)


def _extended(image: Callable[[str], Analytic | None], extend: Extension, on_the_rest: Function) -> Function:
    """A map of the field from the images of the model's generators; None stands for the trivial image."""

    @lru_cache(maxsize=4096)
    def prepared(model: Model, positions: frozenset[int]) -> tuple[Model, Function] | None:
        names = [model.order[k] for k in sorted(positions)]
        moving = {name: found for name in names if (found := image(name)) is not None}
        if not moving:
            return None
        room = deepest([Analytic(model.one), *moving.values()])
        return room, extend(room, {name: value.within(room) for name, value in moving.items()})

    def apply(a: Analytic) -> Element:
        found = prepared(a.model, frozenset(positions_in(a.model, (a.flat.num, a.flat.den))))
        return on_the_rest(a) if found is None else Analytic(found[1](a.within(found[0])))

    return apply


def derivative_of_function(ring: Ring, function: str, a: Element) -> Element:
    """The derivative of an elementary function, at `a`."""

    def at(other: str) -> Element:
        return ring.apply_function(other, a)

    value, one = at(function), ring.one
    rules: dict[str, Callable[[], Element]] = {
        "sin": lambda: at("cos"),
        "cos": lambda: -at("sin"),
        "tan": lambda: one + value * value,
        "cot": lambda: -one - value * value,
        "sec": lambda: value * at("tan"),
        "csc": lambda: -value * at("cot"),
        "sinh": lambda: at("cosh"),
        "cosh": lambda: at("sinh"),
        "tanh": lambda: one - value * value,
        "coth": lambda: one - value * value,
        "sech": lambda: -value * at("tanh"),
        "csch": lambda: -value * at("coth"),
        "exp": lambda: value,
        "log": lambda: ring.invert(a),
        "ln": lambda: ring.invert(a),
        "sqrt": lambda: ring.invert(value + value),
        "abs": lambda: ring.divide(value, a),
    }
    return rules[function]()
