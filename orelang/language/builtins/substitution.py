"""Putting values for generators."""

from __future__ import annotations

from orelang.errors import BadArgument
from orelang.language import growth
from orelang.language.builtins import rules
from orelang.language.coercion import carried, entrywise, expect
from orelang.language.declarations import builtin
from orelang.language.faults import located
from orelang.language.invocation import Call
from orelang.language.syntax import tree
from orelang.language.values import ElementValue, Value
from orelang.rings import Ring, substitute
from orelang.rings.ring import Function

SECTION = "Specialization"


def subs_rule(call: Call) -> Value:
    evaluator, ring = call.evaluator, call.known_ring
    for named, value in zip(call.node.named, call.values[1:], strict=True):
        name = named.name
        expect(value, f"the value for {name.text}", "an element", "element")
        if ring is not None and ring.ambient.try_generator(name.text) is None:
            raise located(BadArgument(f"{name.text} is not a generator of {ring}"), name.span)
        stem = name.name if isinstance(name, tree.Derivative) else name
        evaluator.note(stem.span, evaluator.generator_symbol(stem.text, evaluator.scope.declaration_of(ring)))
    return rules.same_shape(call)


@builtin("subs(e: entries, **z: operand)", SECTION, subs_rule, "ring K = QQ(s, t)\nsubs([s/t, s + t], s = 1, t = 2)")
def subs(call: Call, e: Value, z: dict[str, Value] | None = None) -> Value:
    """`e` with these values put for generators, all at once. The result stays in the same ring; a pole is the error
    `not-invertible`. The value of an algebraic generator must be a root of its polynomial."""
    return entrywise(e, substitution(call.ring, z or {}), call.ring)


def substitution(ring: Ring, z: dict[str, Value]) -> Function:
    point = {name: image.raw for name, value in z.items() if isinstance(image := carried(value, ring), ElementValue)}
    return growth.with_bounded_powers(ring, point, lambda a: substitute(ring, a, point))
