"""A session, driven from Python."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from orelang import limits
from orelang.api.errors import OreError, as_ore_error, script_error
from orelang.api.importing import imported
from orelang.api.results import exported
from orelang.language import values
from orelang.language.diagnostics import Diagnostic, Span
from orelang.language.interpreter import Printed
from orelang.language.scope import State
from orelang.language.session import Session
from orelang.language.syntax import tree
from orelang.language.syntax.lexer import is_name, normalize_name
from orelang.language.syntax.parser import parse
from orelang.language.syntax.source import Source
from orelang.rings import Ring

_SOURCE_NAME = "<script>"


class Kernel:
    """Runs Ore, and keeps its names and its current ring from one call to the next. Kernels share nothing."""

    def __init__(self) -> None:
        self._state = State()

    def __repr__(self) -> str:
        return f"<orelang.Kernel over {self._current}, with {values.counted(len(list(self)), 'name')}>"

    def run(self, script: str) -> list[Any]:
        """The values that `script` prints.

        After an error, raises `OreError` and leaves the kernel as it was. After failed assertions the script has run
        to its end before `OreError` is raised, and what it has defined stays.
        """
        session, source = Session(self._state), _source(script)
        printed: list[Any] = []
        faults: list[Diagnostic] = []

        def hear(event: Printed | Diagnostic) -> None:
            if isinstance(event, Diagnostic):
                faults.append(event)
            else:
                printed.extend(exported(value, event.current) for value in event.values)

        session.run(source.text, hear)
        self._state = session.state
        if faults:
            raise script_error(faults, source, printed)
        return printed

    def eval(self, expression: str) -> Any:
        """The value of one expression."""
        source = _source(expression)
        match parse(source.text):
            case tree.Script((tree.Print(values=(_,)),), _) | tree.Script(_, (_, *_)):
                return self.run(expression)[0]
        raise _not_an_expression(source)

    def __getitem__(self, name: str) -> Any:
        """What `name` means in a script: a generator of the current ring, or else the value bound to it."""
        value = self._lookup(name)
        if value is None:
            raise KeyError(name)
        return exported(value, self._current)

    def __setitem__(self, name: str, value: object) -> None:
        """As `let`. What comes from SymPy, NumPy or a list goes into the current ring."""
        if not isinstance(name, str) or not is_name(name) or name == "_":
            raise ValueError(f"{name!r} cannot be a name in Ore")
        session = Session(self._state)
        with as_ore_error():
            session.bind(normalize_name(name), imported(value, self._current))
        self._state = session.state

    def __contains__(self, name: object) -> bool:
        return self._lookup(name) is not None

    def __iter__(self) -> Iterator[str]:
        """The names that have been bound."""
        return (symbol.name for symbol in self._state.scope.names)

    @property
    def _current(self) -> Ring:
        ring = self._state.scope.current.ring
        assert ring is not None
        return ring

    def _lookup(self, name: object) -> values.Value | None:
        if not isinstance(name, str):
            return None
        name = normalize_name(name)
        with as_ore_error():
            generator = self._current.ambient.try_generator(name)
        if generator is not None:
            return values.ElementValue(self._current, generator)
        symbol = self._state.scope.names.get(name)
        return symbol.value if symbol else None


def _source(text: str) -> Source:
    if not isinstance(text, str):
        raise TypeError(f"expected Ore source text, not {type(text).__name__}")
    with as_ore_error():
        limits.FILE_SIZE.check(len(text))
    return Source(text.removeprefix("\ufeff"), _SOURCE_NAME)


def _not_an_expression(source: Source) -> OreError:
    message = "`eval` takes one expression; `run` takes statements"
    return script_error([Diagnostic("syntax", Span(0, len(source.text)), message)], source)
