"""Reduces whole rows by whichever is cheaper: elimination, which follows sparsity, or modular images, with no swell."""

from __future__ import annotations

from collections.abc import Sequence

from orelang.rings.fast import elimination, sylvester
from orelang.rings.fast.elimination import Reduced, Reducer, by_column, by_degree, reducers_for, remainder
from orelang.rings.fast.lifting import Luck
from orelang.rings.fast.products import Operators
from orelang.rings.fast.racing import Steps, finish, race
from orelang.rings.fast.whole_rows import Entry, Row, WholeRows, primitive


def reduce(algebra: WholeRows, rows: Sequence[Row], width: int, goal: sylvester.Goal = "popov") -> Reduced:
    """For "popov" the basis may be a weak Popov form only, and for "relations" it may be left out."""
    if goal == "relations":
        sure = elimination.weak_popov(algebra, rows, [0] * width)
    else:
        sure = (elimination.hermite if goal == "hermite" else elimination.with_short_transform)(algebra, rows, width)
    found = race(sure, sylvester.reduce(algebra, rows, width, goal, Luck(0)))
    return Reduced(list(map(primitive, found.basis)), list(map(primitive, found.vanished)))


def rank(algebra: WholeRows, rows: Sequence[Row], width: int) -> int:
    def by_elimination() -> Steps[int]:
        return len((yield from elimination.weak_popov(algebra, rows, [0] * width)).basis)

    def by_images() -> Steps[int | None]:
        luck = Luck(0)
        if (full := (yield from sylvester.full_rank(algebra, rows, width, luck))) is not None:
            return full
        found = yield from sylvester.reduce(algebra, rows, width, "popov", luck)
        if found is None:
            return None
        # An image bounds the rank from below. That the basis leaves no remainder bounds it from above.
        reducers = reducers_for(algebra, found.basis, width)
        for row in rows:
            if any((yield from remainder(row, reducers))):
                return None
        return len(found.basis)

    return race(by_elimination(), by_images())


def are_coprime(algebra: WholeRows, f: Entry, g: Entry) -> bool:
    """True is a proof. False is too, but for bad luck."""

    def by_elimination() -> Steps[bool]:
        return len((yield from elimination.weak_popov(algebra, [[f], [g]], [0])).basis[0][0]) == 1

    return race(by_elimination(), sylvester.are_coprime(algebra, f, g, Luck(0)))


def remainders(
    algebra: WholeRows, rows: Sequence[Operators], basis: Sequence[Row], width: int, *, echelon: bool = False
) -> list[Operators]:
    """By a weak Popov form, or an echelon form. Each row's denominator rides along as one more column."""
    padded, found = [[*row, []] for row in basis], list[Operators]()
    if echelon:
        reducers = [Reducer(algebra, row, next(j for j, entry in enumerate(row) if entry)) for row in padded]
    else:
        reducers = reducers_for(algebra, padded, width)
    urgency = by_column if echelon else by_degree
    for row in rows:
        numerators, denominator = algebra.clear(row)
        *numerators, (denominator,) = finish(remainder([*numerators, [denominator]], reducers, urgency))
        found.append(algebra.operators(numerators, denominator))
    return found
