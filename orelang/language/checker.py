"""Finds faults without computing matrices, by running the interpreter on sketches.

A fault is an error only where running must meet it. In a branch or a loop that may not run, or in a function that is
not called, it is a warning. What a faulty statement would have bound is unknown, so that nothing follows from it.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import NamedTuple

from orelang import limits
from orelang.errors import Fault
from orelang.language import growth, ring_forms
from orelang.language.coercion import as_truth
from orelang.language.diagnostics import Diagnostic, Span
from orelang.language.faults import Mistake, Undecided
from orelang.language.interpreter import Interpreter, Observer, ignore
from orelang.language.scope import Scope, State, Symbol
from orelang.language.syntax import tree
from orelang.language.values import (
    SOME_TRUTH,
    UNKNOWN,
    ElementValue,
    Function,
    Number,
    RangeValue,
    RingValue,
    Sketch,
    Truth,
    Value,
)
from orelang.rings import Element, Ring

# The work allowed for one statement of a script. Past it the checker knows less, and is no less right.
_MOST_CALLS = 50
_MOST_ROUNDS = 30
_MOST_RECALLS = 200
_LARGEST_NUMBER = 3000  # digits
_LARGEST_ELEMENT = 1500  # by `growth.written_size`


class Findings(NamedTuple):
    """`uses` has every name that is bound or used, and `types` every expression; both only from a `detailed` checker.

    An error lies in an earlier statement when this one calls a function that fails whatever its arguments.
    """

    errors: list[Diagnostic]
    warnings: list[Diagnostic]
    uses: dict[Span, Symbol]
    types: dict[Span, Value]


class Checker(Interpreter):
    """`state` may be read, kept and set again between statements. It may also start as that of a session."""

    computes = False
    is_exact = False
    affordable = _LARGEST_NUMBER

    def __init__(self, state: State | None = None, *, detailed: bool = False, on_statement: Observer = ignore) -> None:
        super().__init__(state or State(), on_statement=on_statement)
        self._detailed = self._recording = detailed
        self._findings = Findings([], [], {}, {})
        self._reported: set[Span] = set()
        self._is_certain = True
        self._calls = self._rounds = self._recalls = 0
        self._statements[tree.Broken] = self._broken
        if detailed:
            self.evaluate = self._evaluate_and_record  # type: ignore[method-assign]

    def check(self, statement: tree.Statement) -> Findings:
        """Leaves out the parser's own faults."""
        self._findings, self._reported = Findings([], [], {}, {}), set()
        self._calls = self._rounds = self._recalls = 0
        self.execute(statement)
        return self._findings

    def check_script(self, script: tree.Script) -> tuple[list[Diagnostic], list[Diagnostic]]:
        """The errors and the warnings."""
        return merged(script.faults, map(self.check, script.statements))

    def visible(self) -> list[Symbol]:
        """The current ring's generators, then the names that they do not hide."""
        current = self.scope.current
        generators = current.ring.ambient.names if current.ring else tuple(current.sites or ())
        symbols = [self.generator_symbol(name, current) for name in generators]
        return symbols + [symbol for symbol in self.scope.names if symbol.name not in generators]

    # Statements.

    def execute(self, statement: tree.Statement) -> None:
        before = self.state
        try:
            super().execute(statement)
        except (Mistake, Undecided, RecursionError) as stop:
            if isinstance(stop, Mistake) and statement.span not in self._reported:
                self._reported.add(statement.span)
                (self._findings.errors if self._is_certain else self._findings.warnings).append(stop.diagnostic)
            self.state = before
            self._note_the_rest(statement)
            self._forget(statement)

    def _forget(self, statement: tree.Statement) -> None:
        """Makes unknown all that `statement` would set."""
        match statement:
            case tree.RingDeclaration(name=name, ring=form):
                self.declare_ring(name, ring_forms.unbuilt(self, form))
            case tree.Use(ring=form):
                self.scope = self.scope.using(ring_forms.unbuilt(self, form))
            case tree.Broken(keyword="ring" | "use"):
                self.scope = self.scope.using(RingValue(None))
            case tree.MapDeclaration(kind="involution", ring=form):
                self.doubted |= {self._ring_if_known(form)}
            case tree.Broken(keyword="involution"):
                self.doubted |= {None}
        for name in _names_bound(statement):
            self.define(name, UNKNOWN)
        if isinstance(statement, tree.Loop | tree.Broken):
            self._forget_body(statement.body)

    def _forget_body(self, body: Sequence[tree.Statement]) -> None:
        with self._unrecorded():
            for statement in body:
                self._forget(statement)
        # Which ring a name means there may change from round to round, and the body may not run at all.
        inner = [node for statement in body for node in _statements_in(statement)]
        if any(isinstance(node, tree.RingDeclaration | tree.Use) for node in inner):
            self.scope = self.scope.using(RingValue(None))
        if any(isinstance(node, tree.MapDeclaration) and node.kind == "involution" for node in inner):
            self.doubted |= {None}
        for node in inner:
            if isinstance(node, tree.RingDeclaration):
                self.scope = self.scope.holding(Symbol.of(node.name, UNKNOWN))

    def _ring_if_known(self, form: tree.RingForm) -> Ring | None:
        with suppress(Mistake, RecursionError), self._unrecorded():
            return ring_forms.build(self, form).ring
        return None

    def _broken(self, node: tree.Broken) -> None:
        self._forget(node)
        with self._doubting():
            for statement in node.body:
                self.execute(statement)
        self._forget_body(node.body)

    def _bound_value(self, node: tree.Expression) -> Value:
        value, scope = self.evaluate(node), self.scope
        if not isinstance(value, Sketch) or value.kind in ("matrix", "unknown"):
            return value
        return Sketch(value.kind, value.ring, plain=value.plain, recall=lambda: self._evaluate_again(node, scope))

    def _evaluate_again(self, node: tree.Expression, scope: Scope) -> Value:
        with suppress(Mistake), self.within(scope), self._unrecorded():
            return self.evaluate(node)
        return UNKNOWN

    def _function(self, node: tree.FunctionDefinition) -> None:
        super()._function(node)
        scope, doubted = self.scope.holding(Symbol.of(node.name, Sketch("function"))), self.doubted
        for parameter in node.parameters:
            scope = self.with_parameter(scope, parameter, UNKNOWN)
        self.doubted |= {None}  # an involution may be declared between now and the call
        try:
            with self.within(scope):
                self.evaluate(node.body)
        except Mistake as mistake:
            # A function keeps the names of its definition, so one that is missing now is missing for good.
            if mistake.diagnostic.code == "unknown-name":
                raise
            self._findings.warnings.append(mistake.diagnostic)
            self._note_the_rest(node)
            if (symbol := self.scope.names.get(node.name.text)) and isinstance(symbol.value, Function):
                symbol.value.flaw = mistake.diagnostic
        finally:
            self.doubted = doubted

    def _assert(self, node: tree.Assert) -> None:
        self.evaluate_as(node.condition, as_truth, "what is asserted")

    def _loop(self, node: tree.Loop) -> None:
        values = self.range_of(node.values)
        self.require_free(node.variable)
        limits.LOOP_LENGTH.check(values.length if values else 0)
        hidden, done = self.scope.names.get(node.variable.text), 0
        while values and done < values.length and self._rounds < _MOST_ROUNDS:
            self._rounds += 1
            self._round(node, values.first + done)
            done += 1
        if values is None or done < values.length:
            self._any_round(node, is_certain=values is not None)
        elif not done:
            before = self.state
            self._any_round(node, is_certain=False)
            self.state = before
        self._unhide(node.variable, hidden)

    def _any_round(self, node: tree.Loop, *, is_certain: bool) -> None:
        """Stands for all the rounds that are left, by assuming nothing that an earlier round may have changed."""
        self._forget_body(node.body)
        if is_certain:
            self._round(node, None)
            return
        vague = self.state
        with self._doubting():
            self._round(node, None)
        self.state = vague

    @contextmanager
    def _doubting(self) -> Iterator[None]:
        was_certain, self._is_certain = self._is_certain, False
        try:
            yield
        finally:
            self._is_certain = was_certain

    # Expressions that may not be worked out.

    def _attempt(self, node: tree.Expression, *, is_dead: bool = False) -> Value | None:
        """None if `node` fails. Code that cannot be reached is warned of only for its unknown names."""
        try:
            return self.evaluate(node)
        except Mistake as mistake:
            if not self.call_stack and (not is_dead or mistake.diagnostic.code == "unknown-name"):
                self._findings.warnings.append(mistake.diagnostic)
            self._note_the_rest(node)
            return None

    def _conditional(self, node: tree.Conditional) -> Value:
        holds = self.evaluate_as(node.condition, as_truth, "a condition")
        if holds is not None:
            self._attempt(node.otherwise if holds else node.then, is_dead=True)
            return self.evaluate(node.then if holds else node.otherwise)
        first, second = self._attempt(node.then), self._attempt(node.otherwise)
        return _either(first, second) if first and second else (first or second or UNKNOWN)

    def _logic(self, node: tree.Logic) -> Value:
        decisive = node.operator == "or"
        for position, operand in enumerate(node.operands):
            holds = self.evaluate_as(operand, as_truth, f"each side of `{node.operator}`")
            if holds is None or holds is decisive:
                for later in node.operands[position + 1 :]:
                    self._attempt(later, is_dead=holds is decisive)
                return SOME_TRUTH if holds is None else Truth(decisive)
        return Truth(not decisive)

    def _entries(
        self, node: tree.Comprehension, down: RangeValue | None, across: RangeValue | None
    ) -> list[list[Value]]:
        with self.within(outer := self.scope):
            in_row = self.counting(outer, node.rows.variable, None)
            if down is None or across is None or not down.length or not across.length:
                self.scope = self.counting(in_row, node.columns.variable, None)
                self._attempt(node.entry)
                return []
            self._entry(node, in_row, None)
            # An index that runs too far shows in the last corner.
            if self._rounds < _MOST_ROUNDS:
                self._rounds += 1
                with self._unrecorded():
                    self._entry(node, self.counting(outer, node.rows.variable, down.last), across.last)
        return []

    def run_body(self, function: Function) -> Value:
        self._calls += 1
        if self._calls > _MOST_CALLS or function in self.call_stack[:-1]:
            return UNKNOWN
        with self._unrecorded():
            return super().run_body(function)

    # How much is computed.

    @contextmanager
    def exactly(self) -> Iterator[None]:
        was_exact, self.is_exact = self.is_exact, True
        try:
            yield
        finally:
            self.is_exact = was_exact

    def heavy_work(self) -> None:
        raise Undecided

    def recall(self, value: Value) -> Value:
        sketch = value.sketch()
        self._recalls += self.is_exact
        if not self.is_exact or not isinstance(sketch, Sketch) or self._recalls > _MOST_RECALLS:
            return sketch
        return self.trim(sketch.recall()) if sketch.recall else sketch

    def trim(self, value: Value) -> Value:
        if isinstance(value, Number):
            return value.sketch()
        if isinstance(value, ElementValue) and growth.written_size(value.expression()) > _LARGEST_ELEMENT:
            return Sketch("element", value.ring)
        return value

    def _number(self, node: tree.Number) -> Value:
        return super()._number(node).sketch()

    def _power(self, node: tree.Power) -> Value:
        value = super()._power(node)
        if self.is_exact or value.kind != "element" or value.plain or isinstance(node.exponent, tree.Name):
            return self.trim(value)
        if isinstance(node.exponent, tree.Number) and node.exponent.numerator < limits.DEGREE.most:
            return value
        # So high a power may be past the limit, which only the base itself can show.
        with self.exactly(), self._unrecorded():
            super()._power(node)
        return value

    def _name(self, node: tree.Name | tree.Derivative) -> Value:
        if self.current is None and self._may_be_generator(node.text.rstrip("'")):
            self.note(node.span, self.generator_symbol(node.text, self.scope.current))
            return UNKNOWN
        return super()._name(node)

    def _may_be_generator(self, name: str) -> bool:
        """Of a current ring that is not known."""
        if (sites := self.scope.current.sites) is not None:
            return name in sites
        return self.lookup(name) is None or any(name in (ring.sites or ()) for ring in self.scope.rings)

    def _generator(self, node: tree.Name | tree.Derivative, ring: Ring, raw: Element) -> Value:
        if self._recording:
            span = node.name.span if isinstance(node, tree.Derivative) else node.span
            self.note(span, self.generator_symbol(node.text, self.scope.current))
        return ElementValue(ring, raw) if self.is_exact else Sketch("element", ring)

    # The record for an editor.

    def note(self, span: Span, symbol: Symbol) -> None:
        if self._recording and not self.call_stack:
            self._findings.uses[span] = symbol

    def _evaluate_and_record(self, node: tree.Expression) -> Value:
        value = Interpreter.evaluate(self, node)
        if self._recording:
            self._findings.types[node.span] = value
        return value

    @contextmanager
    def _unrecorded(self) -> Iterator[None]:
        was_recording, self._recording = self._recording, False
        try:
            yield
        finally:
            self._recording = was_recording

    def _note_the_rest(self, root: tree.Node) -> None:
        """The names after a fault, which renaming must reach too."""
        if not self._recording:
            return
        nodes = list(tree.walk(root))
        labels = {node.name.span for node in nodes if isinstance(node, tree.NamedArgument)}
        parameters = {each.name: each for each in self._findings.uses.values() if each.role == "parameter"}
        for node in nodes:
            if isinstance(node, tree.Name) and node.span not in self._findings.uses and node.span not in labels:
                if node.text in parameters:
                    self.note(node.span, parameters[node.text])
                else:
                    with suppress(Mistake, Fault):
                        self._name_without_advice(node)

    def _name_without_advice(self, node: tree.Name) -> None:
        if self.lookup(node.text) or (self.current and node.text in self.current.ambient.names):
            self._name(node)


def merged(faults: Iterable[Diagnostic], findings: Iterable[Findings]) -> tuple[list[Diagnostic], list[Diagnostic]]:
    """The errors and the warnings of a whole script, each once, in the order of the text."""
    errors = {fault.span: fault for fault in faults}
    warnings: dict[Span, Diagnostic] = {}
    for each in findings:
        errors.update((error.span, error) for error in each.errors)
        warnings.update((warning.span, warning) for warning in each.warnings)
    return [errors[span] for span in sorted(errors)], [
        warnings[span] for span in sorted(warnings.keys() - errors.keys())
    ]


def _either(first: Value, second: Value) -> Value:
    """What is known of a value that is one of two."""
    if first.kind != second.kind:
        return UNKNOWN
    alike = first.ring == second.ring and first.plain == second.plain
    rows, cols = (a if a == b else None for a, b in ((first.rows, second.rows), (first.cols, second.cols)))
    return Sketch(first.kind, first.ring if alike else None, rows, cols, plain=alike and first.plain)


def _names_bound(statement: tree.Statement) -> tuple[tree.Name, ...]:
    match statement:
        case tree.Let(names=names) | tree.Broken(names=names):
            return names
        case tree.EndomorphismDeclaration(name=name, basis=basis):
            return name, basis
        case tree.MapDeclaration(name=name) | tree.MatrixBinding(name=name) | tree.FunctionDefinition(name=name):
            return (name,)
    return ()


def _statements_in(statement: tree.Statement) -> Iterator[tree.Statement]:
    yield statement
    if isinstance(statement, tree.Loop | tree.Broken):
        for inner in statement.body:
            yield from _statements_in(inner)
