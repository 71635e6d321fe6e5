"""Tells a crew when a name that they may still type has come to mean something else.

A rename alone is no news, since the old name goes on working. It stops only for someone who also
reports another product that takes that name.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from bot.wording import say_about
from bot.work.audience import operators
from bot.work.work import Work
from core.stock.people import REPORTERS, Person
from core.stock.stock_point import StockPoint
from core.terms.names import name_key
from data.letters import Message


@contextmanager
def telling_crews(work: Work) -> Iterator[None]:
    """Around whatever adds, reopens or renames products, inside its transaction."""
    before = _displaced(work)
    yield
    for key, (person, point, old) in _displaced(work).items():
        if key not in before:
            work.send(person, Message(say_about(point, "upkeep.name_lost", old=old)))


def _displaced(work: Work) -> dict[tuple[int, str, str], tuple[Person, StockPoint, str]]:
    """One for each reader and product, at however many of their sites it is kept."""
    store, points = work.store, work.store.points.within()
    in_use = {name_key(point.product) for point in points}
    return {
        (person.id, name_key(point.product), name_key(old)): (person, point, old)
        for point in points
        for old in point.former_names
        if name_key(old) in in_use
        for person in operators(store, point, work.now)
        for theirs in store.points.within(person.grants_as(REPORTERS))
        if name_key(theirs.product) == name_key(old)
    }
