"""Runs the LALR tables over the tokens of one statement."""

from collections.abc import Callable
from functools import cache
from typing import Any

from orelang.language.diagnostics import Span
from orelang.language.syntax import builder
from orelang.language.syntax.lexer import RING_WORDS, Token
from orelang.language.syntax.tables import END, tables


class Stuck(Exception):
    """No rule takes the token at `place`, which is `len(tokens)` if the statement ends too early."""

    def __init__(self, place: int, states: list[int]) -> None:
        self.place = place
        self._states = states

    def expected(self) -> set[str]:
        """The kinds of token that could have come instead."""
        symbols = {reduction.symbol for reduction in tables().reductions}
        return {kind for kind in tables().actions[self._states[-1]] if kind not in symbols and self._shifts(kind)}

    def _shifts(self, kind: str) -> bool:
        # A state's own row promises too much: LALR merges the contexts that lead to it.
        _, _, actions, reductions, _, accept = tables()
        states = self._states[:]
        while (action := actions[states[-1]].get(kind)) is not None and action < 0:
            reduction = reductions[~action]
            del states[-reduction.length :]
            states.append(actions[states[-1]][reduction.symbol])
            if states[-1] == accept:
                return True
        return action is not None


def drive(tokens: list[Token]) -> builder.Built:
    """Raises `Stuck`, or the builder's `Refusal`."""
    _, _, actions, reductions, start, accept = tables()
    builders, new = _builders(), tuple.__new__
    states, values, starts = [start], list[Any](), list[int]()
    end = 0
    for place, token in enumerate([*tokens, Token(END, "", 0, 0)]):
        kind = token.kind
        if token.text in RING_WORDS and token.text in actions[states[-1]] and _is_called(tokens, place):
            kind = token.text
        while (action := actions[states[-1]].get(kind)) is not None and action < 0:
            symbol, length, kept, _, transparent = reductions[~action]
            if not (transparent and length == 1 and type(values[-1]) is not list):
                parts = _splice(values[-length:], kept)
                del values[-length:], states[len(states) - length + 1 :], starts[len(starts) - length + 1 :]
                if (build := builders[~action]) is None:
                    values.append(parts)
                elif transparent and len(parts) == 1:
                    values.append(parts[0])
                else:
                    values.append(build(new(Span, (starts[-1], end)), *parts))
            states[-1] = actions[states[-2]][symbol]
            if states[-1] == accept:
                built: builder.Built = values[0]
                return built
        if action is None:
            raise Stuck(place, states)
        states.append(action)
        values.append(token)
        starts.append(token.start)
        end = token.end
    raise AssertionError("the end of a statement is never shifted")


def _is_called(tokens: list[Token], place: int) -> bool:
    return place + 1 < len(tokens) and tokens[place + 1].kind == "("


def _splice(values: list[Any], kept: list[int]) -> list[Any]:
    parts: list[Any] = []
    for place in kept:
        value = values[place]
        if type(value) is not list:
            parts.append(value)
        elif parts:
            parts += value
        else:
            parts = value  # repetitions grow at the right: copying them would be quadratic
    return parts


@cache
def _builders() -> list[Callable[..., Any] | None]:
    # A rule that only ever hands on its one part has no function of its own.
    return [getattr(builder, f"build_{each.builder}", list) if each.builder else None for each in tables().reductions]
