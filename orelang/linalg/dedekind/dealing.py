"""Searches in the class group, for the primes' exponents that make ideals principal.

The exponents that a prime has in the invariant ideals may stand on the diagonal in any order, another for each prime.
A diagonal form needs an order that leaves a principal ideal in every position.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from orelang.errors import LimitExceeded
from orelang.linalg.dedekind.structure import product_of
from orelang.rings.class_group import Class, ClassGroup, valuation
from orelang.rings.ideals import Ideal

_MOST_STATES = 1_000_000


class Card(NamedTuple):
    """A power of a prime that is not principal, and the position that it has in the invariant ideals."""

    prime: int
    position: int
    worth: Class


def principal_dealing(group: ClassGroup, ideals: Sequence[Ideal]) -> list[Ideal] | None:
    """Principal ideals with the same exponents at each prime as `ideals`, each of which divides the next."""
    if all(map(group.is_principal, ideals)):
        return list(ideals)
    # Small primes mostly suffice, and then the rest of the determinant need not be factored.
    small = group.prime_factors(ideals[-1], only_small=True)
    found = _deal(group, ideals, small)
    if found is None and (primes := group.prime_factors(ideals[-1])) != small:
        found = _deal(group, ideals, primes)
    return None if found is None else sorted(found, key=lambda ideal: ideal.norm)


def divisor_in_class(group: ClassGroup, ideal: Ideal, wanted: Class) -> list[Ideal] | None:
    """Primes, with repeats, whose product divides `ideal` and has the class `wanted`."""
    for only_small in (True, False):
        reached: dict[Class, list[Ideal]] = {group.trivial: []}
        for prime in group.prime_factors(ideal, only_small=only_small):
            worth = group.class_of(prime)
            for _ in range(min(valuation(ideal, prime), group.size)):
                reached = {group.combine(c, worth): [*primes, prime] for c, primes in reached.items()} | reached
        if wanted in reached:
            return reached[wanted]
    return None


def _deal(group: ClassGroup, ideals: Sequence[Ideal], primes: Sequence[Ideal]) -> list[Ideal] | None:
    """Moves only `primes`."""
    field, size = group.field, len(ideals)
    powers = [[prime ** valuation(ideal, prime) for ideal in ideals] for prime in primes]
    fixed = [ideal * product_of(field, (row[k] for row in powers)).inverse for k, ideal in enumerate(ideals)]
    cards = [Card(p, k, group.class_of(power)) for p, row in enumerate(powers) for k, power in enumerate(row)]
    cards = [card for card in cards if card.worth != group.trivial]
    places = _search(group, tuple(map(group.class_of, fixed)), cards)
    if places is None:
        return None
    for p, row in enumerate(powers):
        moved = {place: card.position for card, place in zip(cards, places, strict=True) if card.prime == p}
        principal = (k for k in range(size) if k not in moved.values())
        fixed = [ideal * row[moved[k] if k in moved else next(principal)] for k, ideal in enumerate(fixed)]
    return fixed


def _search(group: ClassGroup, start: tuple[Class, ...], cards: Sequence[Card]) -> tuple[int, ...] | None:
    """A position for each card, no two of one prime in the same, that brings every class to the trivial one."""

    def moves(classes: tuple[Class, ...], places: tuple[int, ...]) -> Iterator[tuple[int, Class, frozenset[int]]]:
        card = cards[len(places)]
        taken = frozenset(place for earlier, place in zip(cards, places, strict=False) if earlier.prime == card.prime)
        is_last = len(places) + 1 == len(cards) or cards[len(places) + 1].prime != card.prime
        for place in (k for k in range(len(classes)) if k not in taken):
            yield place, group.combine(classes[place], card.worth), frozenset() if is_last else taken | {place}

    pending, seen = [(start, tuple[int, ...]())], set[object]()
    while pending:
        classes, places = pending.pop()
        unsettled = sum(c != group.trivial for c in classes)
        if unsettled > len(cards) - len(places):
            continue
        if len(places) == len(cards):
            return places
        # The last to be pushed is tried first: a move that settles a position, and the later the position the better.
        for place, changed, taken in sorted(moves(classes, places), key=lambda move: move[1] == group.trivial):
            following = (*classes[:place], changed, *classes[place + 1 :])
            state = len(places), tuple(sorted((c, k in taken) for k, c in enumerate(following)))
            if state not in seen:
                seen.add(state)
                pending.append((following, (*places, place)))
        if len(seen) > _MOST_STATES:
            raise LimitExceeded(f"the search for a diagonal form is limited to {_MOST_STATES:,} arrangements of primes")
    return None
