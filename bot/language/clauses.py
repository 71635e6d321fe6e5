"""Cuts tokens into clauses."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from bot.language.small_words import settle
from bot.language.tokens import HAPPENED, Role, Token

_BREAK_STRENGTH = ("", "and", ",", ".", "?", "\n", "\n\n")
_BREAK_OF = {**dict.fromkeys(",/|()[]", ","), **dict.fromkeys(".;!", "."), "?": "?", "\n": "\n"}


@dataclass
class Clause:
    tokens: list[Token]
    """Without the words that change nothing."""
    joined_by: str
    """The strongest break before it: one of `_BREAK_STRENGTH`."""
    is_heading: bool = False
    """It ends in a colon."""

    def has(self, roles: Collection[Role]) -> bool:
        return any(token.role in roles for token in self.tokens)


def clauses_of(tokens: list[Token]) -> Iterator[Clause]:
    pending = ""
    for run, joined_by, asks in _runs(tokens):
        pending = _stronger(pending, joined_by)
        settled = settle(run)
        if asks:
            settled.append(Token(Role.QUESTION, run[-1].end, run[-1].end))
        if settled:
            yield Clause(settled, pending, run[-1].role is Role.COLON)
            pending = ""


def _runs(tokens: list[Token]) -> Iterator[tuple[list[Token], str, bool]]:
    """The tokens between breaks, the break before them, and whether a question mark follows."""
    run: list[Token] = []
    joined_by, has_quantity = "", False
    for token in tokens:
        opens = token.role in (Role.OPENER, Role.THEN, Role.CORRECTION) and has_quantity
        explains = token.role is Role.BECAUSE and has_quantity and _is_told(run)
        if token.role in (Role.BREAK, Role.AND, Role.BUT) or opens or explains:
            mark = "and" if token.role is Role.AND else _BREAK_OF.get(token.mark, ",")
            if run:
                yield run, joined_by, mark == "?"
                run, joined_by, has_quantity = [], "", False
            joined_by = "\n\n" if mark == joined_by == "\n" else _stronger(joined_by, mark)
            if not opens:
                continue
        run.append(token)
        has_quantity |= token.role is Role.QUANTITY
    if run:
        yield run, joined_by, False


def _is_told(run: list[Token]) -> bool:
    """`spilled 40 when the hose burst` is whole without its end. `120 when it comes` is not."""
    return any(token.role in HAPPENED or token.role is Role.COUNT for token in run)


def _stronger(one: str, other: str) -> str:
    return max(one, other, key=_BREAK_STRENGTH.index)
