"""A statement while the rest of its message can still change it."""

from dataclasses import dataclass, field

from bot.language.grammar.segments import Segment
from bot.language.scanning.tokens import Token
from bot.language.statement import Statement
from bot.language.vocabulary.roles import COUNTED, HINTS, MOVEMENTS, STORES, Role


@dataclass(eq=False)
class Claim:
    segment: Segment
    statement: Statement
    joined_by: str
    """The break before it, if it is the first of its clause."""
    doubts: list[Token] = field(default_factory=list)
    """The words that could change its meaning."""
    inherits: bool = False
    """Its verb is that of another statement, or of a heading."""
    is_likely: bool = False
    """It has been weighed, and is likelier a report than not."""
    is_aside: bool = False
    """It is likelier no report at all, and so is no rival of another figure."""
    opens_a_balance: bool = False
    """Its count and the movements behind it add up to the next count."""
    merged: list[Token] = field(default_factory=list)
    """The words of the statements that it has taken in."""

    @property
    def is_firm(self) -> bool:
        """Its own words say what it is, so words in other clauses do not."""
        segment = self.segment
        if segment.has(COUNTED | set(MOVEMENTS)) or segment.quantity.sign or segment.is_empty:
            return True
        hints = segment.roles & HINTS
        # `now 620`, unlike `the 5000 clips are here now`
        is_now = any(
            segment.before(t) or not segment.figure.after_glue for t in segment.all({Role.NOW})
        )
        is_placed = segment.has(STORES) and (hints or any(t.bound for t in segment.all(STORES)))
        return bool(is_placed) or is_now or (Role.STILL in hints and len(hints) > 1)

    @property
    def is_sure(self) -> bool:
        """It would be recorded as one kind, without a question about that."""
        return not (self.doubts or self.statement.mood) and len(set(self.statement.kinds)) == 1

    @property
    def is_bare(self) -> bool:
        """It has no verb at all."""
        return not self.statement.has_verb
