"""Writes an element in the user's own functions, in lowest terms, and in the shortest of the forms that it tries."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import takewhile
from typing import Any, NamedTuple

from flint import fmpq

from orelang.rings.expression import ONE, Call, Expression, Symbol, integer, power, product, quotient, total
from orelang.rings.fields.fraction import Fraction
from orelang.rings.fields.numerators import Exponents, Polynomial
from orelang.rings.functions import conics
from orelang.rings.functions.adjoining import worked_out
from orelang.rings.functions.charts import Coordinate, changes, is_circular, usages
from orelang.rings.functions.declarations import Applied, Declaration
from orelang.rings.functions.frames import moved, narrowed, support
from orelang.rings.functions.model import Generator, Model
from orelang.rings.functions.quotients import factors_on, mostly_real, ratios
from orelang.rings.functions.sheet import Ratio, Sheet
from orelang.rings.functions.signs import is_positive
from orelang.rings.functions.spectra import merged

Chart = Mapping[str, Coordinate]
Parts = tuple[Expression, Expression]

_MOST_TERMS_TO_RECHART = 2000
_DENOMINATOR = 12  # a form without one is preferred although it is this many characters longer
_COSINES = {"sin": "cos", "sinh": "cosh"}
_sheet = lru_cache(maxsize=512)(Sheet)


class _Written(NamedTuple):
    """A ratio whose variables stand for `labels`, by position; the dictionary's order is that of a term's factors."""

    sheet: Sheet
    ratio: Ratio
    labels: dict[int, Expression]
    parts: Parts


def _is_number(a: Fraction) -> bool:
    return bool(a.num.is_constant() and a.den.is_constant())


def _length(parts: Parts) -> int:
    return len(str(quotient(*parts)))


def _cost(form: _Written) -> tuple[int, int]:
    return _length(form.parts) + _DENOMINATOR * (not form.ratio.bottom.is_constant()), form.ratio.top.total_degree()


class Writer:
    def __init__(self, model: Model, declarations: Sequence[Declaration]) -> None:
        self.model = model
        applied = [d for d in declarations if isinstance(d, Applied)]
        self._declared = [(d.call, worked_out(model, d.call)) for d in applied]
        self._usages = usages(model, applied)
        self._named = [d.name for d in declarations if not isinstance(d, Applied)]
        self._abbreviations = sorted(self._monomials(), key=lambda item: -sum(item[1].values()))
        self._arguments: dict[str, Expression] = {}
        self._places: dict[str, tuple[int, ...]] = {}

    def expression(self, a: Fraction) -> Expression:
        return quotient(*self.parts(a))

    def parts(self, a: Fraction) -> Parts:
        """The numerator and the denominator."""
        if _is_number(a):
            return integer(int(a.num.leading_coefficient()) if a else 0), integer(int(a.den.leading_coefficient()))
        parts = self._written(a).parts
        multiples = list(self._as_declared(a))
        return min([parts, *multiples], key=_length) if multiples else parts

    def factored(self, a: Fraction) -> Expression:
        if _is_number(a):
            return self.expression(a)
        numbers = [a.field.generators[name] for name in a.field.minimal_polynomials if not self._place(name)[0]]
        written = self._written(a, numbers)
        (above, top), (below, bottom) = (self._factors(written, p) for p in written.ratio)
        sheet = written.sheet
        constant = Ratio(above.top * below.bottom, above.bottom * below.top).cancelled()
        upper, lower = (self._polynomial(sheet, p, written.labels) for p in mostly_real(sheet, sheet.reduced(constant)))
        return quotient(product([upper, *(power(*f) for f in top)]), product([lower, *(power(*f) for f in bottom)]))

    def other_spellings(self, a: Fraction) -> Iterator[Expression]:
        """As stored, which has no pole that `a` lacks; then with the functions of each term merged into one."""
        if _is_number(a):
            return
        frame = narrowed(a.field, [a])
        sheet, members = _sheet(frame), [self.model.by_name.get(name) for name in frame.order]
        if all(g is None or g.is_named for g in members):
            return
        ratio, labels = next(ratios(sheet, moved(a, frame))), self._labels(sheet, {})
        yield quotient(*(self._polynomial(sheet, p, labels) for p in ratio))
        arguments = {
            k: (g.kind, self._argument(g))
            for k, g in enumerate(members)
            if g is not None and (g.kind in ("exp", "angle") or self._merges_if_positive(g))
        }
        yield merged(sheet, ratio, labels, arguments)

    # Choosing a form.

    def _written(self, a: Fraction, beside: Sequence[Fraction] = ()) -> _Written:
        frame = narrowed(a.field, [a, *beside])
        sheet = _sheet(frame)
        has_angles = any(g.name in sheet.positions for g in self.model.of_kind("angle"))
        forms = [self._best_chart(sheet, ratio) for ratio in ratios(sheet, moved(a, frame), has_angles=has_angles)]
        return min(forms, key=_cost) if len(forms) > 1 else forms[0]

    def _best_chart(self, sheet: Sheet, ratio: Ratio) -> _Written:
        """Tries each declared function in the place of a generator, and keeps the changes that shorten the text
        or do away with a function that was not declared."""
        present = {name for k, name in enumerate(sheet.names) if name in self.model.by_name and ratio.degree(k)}
        chart = {name: self._coordinate(name) for name in present if self.model.by_name[name].kind in ("exp", "angle")}
        best = self._in_chart(sheet, ratio, chart)
        untouched = set(chart) if ratio.size <= _MOST_TERMS_TO_RECHART else set()
        declared = [usage.coordinate for usage in self._usages]
        for usage in self._usages:
            if set(usage.multiples) <= untouched and usage.coordinate not in chart.values():
                trials = [
                    (self._in_chart(sheet, changed, {**chart, name: usage.coordinate}), name, changed)
                    for name, changed in changes(self.model, sheet, ratio, usage)
                ]
                if not trials or all(chart[name] in declared for name in usage.multiples):
                    trials.insert(0, (best, "", ratio))
                best, name, ratio = min(trials, key=lambda trial: _length(trial[0].parts))
                if name:
                    chart[name] = usage.coordinate
                    untouched.remove(name)
        return best

    def _in_chart(self, sheet: Sheet, ratio: Ratio, chart: Chart) -> _Written:
        drawn: dict[str, Coordinate] = {}
        for name in sorted(chart, key=self._place):
            (style, argument), position = chart[name], sheet.positions[name]
            if style != "exp":
                conic = conics.CIRCLE if is_circular(style) else conics.HYPERBOLA
                ratio = conics.on_conic(sheet, ratio, position, conic)
                if style in ("tan", "tanh") and (tangent := conics.in_tangent(sheet, ratio, position, conic)):
                    ratio = tangent
                else:
                    style = "sin" if conic == conics.CIRCLE else "sinh"
            drawn[name] = Coordinate(style, argument)
        ratio = mostly_real(sheet, ratio)
        for name, (style, _) in drawn.items():
            if style in _COSINES:
                conic = conics.CIRCLE if style == "sin" else conics.HYPERBOLA
                ratio = Ratio(*(conics.shortened(sheet, p, sheet.positions[name], conic) for p in ratio))
        labels = self._labels(sheet, drawn)
        if self._ordered(sheet, ratio.bottom, labels)[0][1] < 0:
            ratio = Ratio(-ratio.top, -ratio.bottom)
        top, bottom = (self._polynomial(sheet, p, labels) for p in ratio)
        return _Written(sheet, ratio, labels, (top, bottom))

    def _as_declared(self, a: Fraction) -> Iterator[Parts]:
        """`a` as a rational multiple of a declared function."""
        for call, value in self._declared:
            if value and (len(value.num), len(value.den)) == (len(a.num), len(a.den)):
                value = moved(value, a.field)
                top, bottom = a.num * value.den, a.den * value.num
                factor = fmpq(top.leading_coefficient(), bottom.leading_coefficient())
                if top * factor.q == bottom * factor.p:
                    yield product([integer(factor.p), call]), integer(factor.q)

    # Labels.

    def _argument(self, g: Generator) -> Expression:
        if g.name not in self._arguments:
            self._arguments[g.name] = self.expression(self.model.argument(g))
        return self._arguments[g.name]

    def _coordinate(self, name: str) -> Coordinate:
        g = self.model.by_name[name]
        alike = [
            u for u in self._usages if name in u.multiples and is_circular(u.coordinate.style) == (g.kind == "angle")
        ]
        for usage in alike:
            if usage.multiples == {name: 1}:
                return usage.coordinate
        return Coordinate(
            alike[0].coordinate.style if alike else "sin" if g.kind == "angle" else "exp", self._argument(g)
        )

    def _labels(self, sheet: Sheet, drawn: Chart) -> dict[int, Expression]:
        labels: dict[int, Expression] = {}
        for name in sorted(sheet.names, key=self._place):
            position = sheet.positions[name]
            if name not in drawn:
                labels[position] = self._stored_label(name)
                continue
            style, argument = drawn[name]
            labels[position] = Call(style, argument)
            if style in _COSINES:
                labels[sheet.spare(position)] = Call(_COSINES[style], argument)
        return labels

    def _stored_label(self, name: str) -> Expression:
        g = self.model.member(name)
        if g.is_named:
            return Symbol(name)
        for call, value in self._declared:
            if value == self.model.value(g):
                return call
        if g.kind == "angle":
            return Call("tan", self.expression(self.model.argument(g) * self.model.from_rational(fmpq(1, 2))))
        if g.kind == "root" and g.degree > 2:
            return Call("exp", quotient(Call("log", self._argument(g)), integer(g.degree)))
        return Call("sqrt" if g.kind == "root" else g.kind, self._argument(g))

    def _place(self, name: str) -> tuple[int, ...]:
        """Numbers come first, then variables as declared, then functions in the order of their variables."""
        if name not in self._places:
            g, model = self.model.member(name), self.model
            inside = [] if g.argument is None else [n for n in support(model, [model.value(g)]) if n != name]
            if g.kind in ("exp", "angle", "log"):
                inside = support(model, [model.argument(g)])
            varying = [place for place in map(self._place, inside) if place[0]]
            if g.kind in ("variable", "unknown") or (g.is_named and varying):
                self._places[name] = 1, self._named.index(g.name), name.count("'")
            else:
                self._places[name] = (
                    (2, *max(varying), model.members.index(g)) if varying else (0, model.members.index(g))
                )
        return self._places[name]

    def _merges_if_positive(self, g: Generator) -> bool:
        return (g.kind == "log" or g.degree == 2) and is_positive(self.model, self.model.argument(g))

    def _monomials(self) -> Iterator[tuple[Expression, dict[str, int]]]:
        """The declared functions that are products of others, such as `sqrt(6)`, or `exp(q)` beside `exp(q/3)`."""
        for call, value in self._declared:
            if value.den.is_one() and len(terms := list(self.model.numerators.terms(value.num))) == 1:
                powers = {self.model.order[k]: e for k, e in enumerate(terms[0][0]) if e}
                if (
                    terms[0][1] == 1
                    and sum(powers.values()) > 1
                    and not any(self.model.member(n).is_named for n in powers)
                ):
                    yield call, powers

    # Polynomials.

    def _ordered(self, sheet: Sheet, p: Polynomial, labels: Mapping[int, Expression]) -> list[tuple[Exponents, Any]]:
        """Terms fall by their degree in what is not constant; of those of top degree a positive one leads."""
        places = {k: self._place(sheet.names[k % len(sheet.names)]) for k in labels}
        varying = sorted((k for k in labels if places[k][0]), key=lambda k: (places[k], -k))  # a cosine before its sine

        def rank(term: tuple[Exponents, Any]) -> tuple[int, list[int], list[int]]:
            exponents = [term[0][k] for k in varying]
            return sum(exponents), exponents, [term[0][k] for k in labels]

        terms = sorted(sheet.numerators.terms(p), key=rank, reverse=True)
        top = takewhile(lambda term: rank(term)[0] == rank(terms[0])[0], terms)
        if varying and (positive := next((term for term in top if term[1] > 0), None)):
            terms.insert(0, terms.pop(terms.index(positive)))
        return terms

    def _polynomial(self, sheet: Sheet, p: Polynomial, labels: Mapping[int, Expression]) -> Expression:
        positions = sheet.positions
        short = [
            (call, {positions[name]: e for name, e in powers.items()})
            for call, powers in self._abbreviations
            if all(name in positions and labels[positions[name]] == self._stored_label(name) for name in powers)
        ]
        return total(product([integer(c), *_monomial(e, labels, short)]) for e, c in self._ordered(sheet, p, labels))

    def _factors(self, written: _Written, p: Polynomial) -> tuple[Ratio, list[tuple[Expression, int]]]:
        """A constant, and the other factors with their multiplicities; sines and cosines count as independent."""
        sheet, labels = written.sheet, written.labels
        rest, found = factors_on(sheet, p)
        factors = []
        for factor, multiplicity in found:
            if self._ordered(sheet, factor, labels)[0][1] < 0:
                factor, rest = -factor, Ratio(rest.top * (-1) ** multiplicity, rest.bottom)
            factors.append((self._polynomial(sheet, factor, labels), multiplicity))
        return rest, sorted(factors, key=lambda f: (len(str(f[0])), str(f[0])))


def _monomial(
    exponents: Exponents, labels: Mapping[int, Expression], short: Sequence[tuple[Expression, Mapping[int, int]]]
) -> list[Expression]:
    factors = {k: power(label, exponents[k]) for k, label in labels.items() if exponents[k]}
    taken: set[int] = set()
    for call, powers in short:
        first = next(iter(powers))
        times = exponents[first] // powers[first]
        if times and not taken & set(powers) and all(exponents[k] == times * e for k, e in powers.items()):
            factors |= {**dict.fromkeys(powers, ONE), first: power(call, times)}
            taken |= set(powers)
    return list(factors.values())
