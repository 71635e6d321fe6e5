"""A message as it was scanned, without its sites, and with figures, products and days as roles."""

from bisect import bisect_left
from typing import NamedTuple

from bot.language.grammar.claims import Claim
from bot.language.scanning.tokens import Token
from bot.language.vocabulary.roles import ENDS, PREPOSITIONS, Role
from bot.language.vocabulary.words import Words

GRAMMAR = "grammar "
"""Opens each clue that rests on what the grammar has made of the words."""

_NAMELESS = {Role.PRODUCT, Role.QUANTITY, Role.CLOCK, Role.DATE}
_SILENT = ("GLUE", "GAP")
_STEM, _ENDING, _PIECE = 5, 3, 4  # letters
_REACH = 24  # items


class Item(NamedTuple):
    token: Token
    role: str
    """As scanned, in capitals."""
    words: tuple[str, ...]
    """Each behind a `'`, or else the role again."""
    pieces: tuple[str, ...]
    """What a word has in common with its other forms."""

    @property
    def is_a_word(self) -> bool:
        return any(word[0] == "'" and word[1].isalpha() for word in self.words)


class Surroundings(NamedTuple):
    """Of a figure, in the order of the message."""

    first: list[Item]
    previous: list[Item]
    """The words of the figure before."""
    ahead: list[Item]
    """Clauses without a figure."""
    left: list[Item]
    right: list[Item]
    behind: list[Item]
    following: list[Item]
    last: list[Item]


class Outline(list[Item]):
    """To be made before the grammar changes any role."""

    def __init__(self, words: Words, tokens: list[Token]) -> None:
        self.language = words.lexicons[0].language
        starts = [word.start for word in words]
        tokens = _without_sites(tokens)
        for token in tokens:
            own = words[bisect_left(starts, token.start) : bisect_left(starts, token.end)]
            texts = [word.stem or word.text for word in own if not word.is_digits]
            self.append(_item(token, texts, words.unspaced is not None))
        self._starts = [token.start for token in tokens]
        self._places = {token: index for index, token in enumerate(tokens)}

    def place(self, token: Token) -> int:
        """One that is left out, or that the grammar has added, takes the next one's."""
        if token in self._places:
            return self._places[token]
        return min(bisect_left(self._starts, token.start), len(self) - 1)

    def figures(self, claims: list[Claim]) -> list["Figure"]:
        figures = [self.place(claim.segment.figure) for claim in claims]
        spans = [(0, 0)]
        for claim, figure, limit in zip(claims, figures, [*figures[1:], len(self)], strict=False):
            spans.append(self._span(claim, figure, spans[-1][1], limit))
        spans.append((len(self), len(self)))
        arounds = (
            Surroundings(
                self[: min(one, _REACH)],
                self[max(one, two - _REACH) : two],
                self[max(two, start - _REACH) : start],
                self[max(start, at - _REACH) : at],
                self[at + 1 : min(end, at + _REACH)],
                self[end : min(three, end + _REACH)],
                self[three : min(four, three + _REACH)],
                self[max(four, len(self) - _REACH) :],
            )
            for at, (one, two), (start, end), (three, four) in zip(
                figures, spans, spans[1:], spans[2:], strict=False
            )
        )
        return [Figure(self, claims, at, around) for at, around in enumerate(arounds)]

    def _span(self, claim: Claim, figure: int, least: int, most: int) -> tuple[int, int]:
        """Its segment, with the small words that the grammar has dropped at either end."""
        places = [self.place(token) for token in claim.segment.tokens]
        start = min(figure, max(least, min(places)))
        end = max(figure, min(most - 1, max(places))) + 1
        while start > least and self[start - 1].token.role not in ENDS:
            start -= 1
        rest = end
        while rest < most and self[rest].token.role not in ENDS:
            rest += 1
        return start, rest if rest < most or most == len(self) else end


class Figure:
    """A claim in its message."""

    def __init__(
        self, outline: Outline, claims: list[Claim], at: int, around: Surroundings
    ) -> None:
        self.outline, self.claims, self.at, self.around = outline, claims, at, around
        self.claim, self.own = claims[at], [*around.left, *around.right]
        self.place = outline.place(self.claim.segment.figure)
        self.joint = self.claim.joined_by.replace("\n", "line") or "nothing"


def roles_of(items: list[Item]) -> list[str]:
    return [item.role for item in items if item.role not in _SILENT]


def words_of(items: list[Item]) -> list[str]:
    return [word for item in items for word in item.words]


def forms_of(items: list[Item]) -> list[str]:
    return [form for item in items for form in (*item.words, *item.pieces)]


def _without_sites(tokens: list[Token]) -> list[Token]:
    """No labelled message names one, and `at Ridge` says nothing of what happened."""
    kept: list[Token] = []
    for token in tokens:
        if token.role is not Role.SITE:
            kept.append(token)
        elif kept and kept[-1].role in PREPOSITIONS:
            kept.pop()
    return kept


def _item(token: Token, texts: list[str], is_unspaced: bool) -> Item:
    role = token.role.upper()
    if token.role is Role.DATE and token.when:
        role = "TODAY" if token.when.is_today else "WEEKDAY" if token.when.tenseless else role
    elif token.role is Role.BREAK:
        role = "LINE" if token.mark == "\n" else token.mark
    if token.role in _NAMELESS or token.role is Role.BREAK or not texts:
        return Item(token, role, (role,), ())
    pieces = []
    for text in texts:
        if is_unspaced and not text.isascii():
            cuts = range(len(text) - _PIECE + 1) if len(text) > _PIECE else ()
            pieces += [f"'-{text[cut : cut + _PIECE]}-" for cut in cuts]
        elif len(text) >= _STEM:
            pieces += [f"'{text[:_STEM]}-", f"'-{text[-_ENDING:]}"]
    return Item(token, role, tuple(f"'{text}" for text in texts), tuple(pieces))
