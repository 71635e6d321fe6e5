"""Puts a count on the right side of the movements that its message reports for the same day."""

from datetime import date

from bot.language.grammar.claims import Claim
from bot.language.vocabulary.roles import Role
from core.stock.ledger import Kind


def order(claims: list[Claim], today: date) -> None:
    """A count written before a movement may include it: `salt 460, used 40`."""
    counts = [index for index, claim in enumerate(claims) if claim.statement.kinds == (Kind.COUNT,)]
    if not counts:
        return
    claim, later = claims[counts[-1]], claims[counts[-1] + 1 :]
    count = claim.statement
    if counts[-1] and count.when.days:  # on another day too, it must come after the movements
        count.parts = (count.parts[0] + 1,)
    if not later or count.sequence == "first" or later[0].statement.sequence == "last":
        return
    afterwards = later[-1].statement.parts[0] + 1
    if count.sequence == "last" or _has_gone_before(later[0], claim, today):
        count.parts = (afterwards,)
    elif _is_same_time(claim, later[0]) or not count.when.days:
        count.parts = (*count.parts, afterwards)


def _is_same_time(one: Claim, other: Claim) -> bool:
    return one.statement.when == other.statement.when


def _has_gone_before(movement: Claim, count: Claim, today: date) -> bool:
    """`460 after we used 40`, `460 left, used 40 this morning`, `salt 460, used 40 last night`."""
    when = movement.statement.when
    is_present = count.segment.has({Role.COUNT, Role.HINT, Role.HAVE, Role.STILL})
    is_earlier = when.days == (today,) and not count.statement.when.days
    is_earlier &= is_present or when.clock is not None
    return movement.statement.sequence == "first" or is_earlier
