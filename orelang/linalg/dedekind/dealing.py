"""Searches in the class group, for the primes' exponents that make ideals principal.

The exponents that a prime has in the invariant ideals may stand on the diagonal in any order, another for each prime.
A diagonal form needs an order that leaves a principal ideal in every position.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from operator import attrgetter
from random import Random
from typing import NamedTuple

from orelang.errors import LimitExceeded
from orelang.linalg.dedekind.structure import product_of
from orelang.rings.orders.class_group import Class, ClassGroup, valuation
from orelang.rings.orders.ideals import Ideal

_GREEDY_ROUNDS = 30
_MOST_STATES = 500_000


class Card(NamedTuple):
    """A power of a prime that is not principal, and the position that it has in the invariant ideals."""

    prime: int
    position: int
    worth: Class


Places = tuple[int, ...]
Way = Callable[[ClassGroup, tuple[Class, ...], Sequence[Card]], Places | None]
"""From the class in each position, a position for each card that makes all trivial; no two of one prime share one."""


def principal_dealing(group: ClassGroup, ideals: Sequence[Ideal]) -> list[Ideal] | None:
    """Principal ideals with the same exponents at each prime as `ideals`, each of which divides the next."""
    if all(map(group.is_principal, ideals)):
        return list(ideals)
    # Small primes mostly suffice, and then the rest of the determinant need not be factored.
    found = _deal(group, ideals, group.prime_factors(ideals[-1], only_small=True), [_guess])
    found = found or _deal(group, ideals, group.prime_factors(ideals[-1]), [_guess, _search])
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


def _deal(
    group: ClassGroup, ideals: Sequence[Ideal], primes: Sequence[Ideal], ways: Sequence[Way]
) -> list[Ideal] | None:
    """Moves only `primes`."""
    field, size = group.field, len(ideals)
    powers = [[prime ** valuation(ideal, prime) for ideal in ideals] for prime in primes]
    fixed = [ideal * product_of(field, (row[k] for row in powers)).inverse for k, ideal in enumerate(ideals)]
    cards = [Card(p, k, group.class_of(power)) for p, row in enumerate(powers) for k, power in enumerate(row)]
    cards = [card for card in cards if card.worth != group.trivial]
    start = tuple(map(group.class_of, fixed))
    places = next((found for way in ways if (found := way(group, start, cards)) is not None), None)
    if places is None:
        return None
    for p, row in enumerate(powers):
        moved = {place: card.position for card, place in zip(cards, places, strict=True) if card.prime == p}
        principal = (k for k in range(size) if k not in moved.values())
        fixed = [ideal * row[moved[k] if k in moved else next(principal)] for k, ideal in enumerate(fixed)]
    return fixed


def _guess(group: ClassGroup, start: tuple[Class, ...], cards: Sequence[Card]) -> Places | None:
    """Settles one position after another with few cards. Where there are many that succeeds; failing proves nothing."""
    random = Random(0)
    for _ in range(_GREEDY_ROUNDS):
        places: dict[Card, int] = {}
        for place, held in enumerate(start):
            hands = [list(hand) for _, hand in groupby((c for c in cards if c not in places), attrgetter("prime"))]
            chosen = _cheap_selection(group, held, hands, len(start) - place, random)
            if chosen is None:
                break
            places |= dict.fromkeys(chosen, place)
        else:
            return tuple(places[card] for card in cards)
    return None


def _cheap_selection(
    group: ClassGroup, held: Class, hands: Sequence[Sequence[Card]], positions_left: int, random: Random
) -> tuple[Card, ...] | None:
    """At most one card of each prime, to cancel `held`. A prime with a card for each position left must give one."""
    best: dict[Class, tuple[float, tuple[Card, ...]]] = {held: (0, ())}
    for hand in hands:
        following = dict(best) if len(hand) < positions_left else {}
        for card in hand:
            price = random.random() - (len(hand) - 1) / positions_left  # a long hand is better played early
            for reached, (cost, chosen) in best.items():
                changed = group.combine(reached, card.worth)
                if changed not in following or cost + price < following[changed][0]:
                    following[changed] = cost + price, (*chosen, card)
        best = following
    return best[group.trivial][1] if group.trivial in best else None


def _search(group: ClassGroup, start: tuple[Class, ...], cards: Sequence[Card]) -> Places | None:
    """Tries every way, card by card. Positions that hold the same class are not told apart."""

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
