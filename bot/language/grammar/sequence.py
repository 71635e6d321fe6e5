"""Puts a count on the right side of the movements that its message reports for the same day."""

from bot.language.grammar.claims import Claim
from core.stock.ledger import Kind


def order(claims: list[Claim]) -> None:
    """A count written before a movement may include it: `salt 460, used 40`."""
    counts = [index for index, claim in enumerate(claims) if claim.statement.kinds == (Kind.COUNT,)]
    if not counts:
        return
    count, later = claims[counts[-1]].statement, claims[counts[-1] + 1 :]
    if counts[-1] and count.when.days:  # on another day too, it must come after the movements
        count.parts = (count.parts[0] + 1,)
    if not later or count.sequence == "first" or later[0].statement.sequence == "last":
        return
    afterwards = later[-1].statement.parts[0] + 1
    is_said = count.sequence == "last" or later[0].statement.sequence == "first"
    count.parts = (afterwards,) if is_said else (*count.parts, afterwards)
