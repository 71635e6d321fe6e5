"""Shares a clause's tokens out among its quantities.

People put a product before its number (`diesel 8200 petrol 6100`) or behind it (`8200 diesel
6100 petrol`), and a verb likewise, but keep to one way within a clause. So the clause's two ends
show where the tokens between two quantities belong.
"""

from decimal import Decimal
from itertools import pairwise

from bot.language.grammar.run import Run
from bot.language.scanning.quantities import CONTAINERS
from bot.language.scanning.tokens import Quantity, Token
from bot.language.vocabulary.roles import (
    COUNTING,
    HAPPENED,
    HINTS,
    MOODS,
    MOVING,
    STORES,
    UNCLEAR,
    VERBS,
    Role,
)

_SUBJECTS = frozenset({Role.PRODUCT, Role.UNKNOWN, Role.GOODS})
_CLASSES = (
    VERBS | set(MOODS),
    frozenset({Role.SITE}),
    frozenset({Role.DATE}),
    frozenset({Role.NUMBERED_VESSEL}),
)
_TRAILING = (Role.TO_SITE, Role.FROM_SITE)


class Segment(Run):
    """One quantity, and the tokens that say what it is."""

    def __init__(self, tokens: list[Token]) -> None:
        super().__init__(tokens)
        self.figure = self.all({Role.QUANTITY})[0]
        self.doubts: list[Token] = []
        """Tokens of its neighbours that may as well be its own."""

    @property
    def quantity(self) -> Quantity:
        assert self.figure.quantity is not None
        return self.figure.quantity

    @property
    def size(self) -> Decimal:
        """The larger reading of its first number."""
        return self.quantity.readings[0][0].number

    @property
    def is_empty(self) -> bool:
        """It says in words that there is nothing."""
        return self.quantity.in_words and not self.size

    @property
    def is_placed(self) -> bool:
        """It says where the stock lies, which need not be all of it."""
        return any(token.role in STORES or token.shade == "elsewhere" for token in self.tokens)

    @property
    def is_product_first(self) -> bool | None:
        subject = self.first({Role.PRODUCT}) or self.first({Role.SITE})
        return subject.start < self.figure.start if subject else None

    def before(self, token: Token) -> bool:
        """Whether the token stands before the figure."""
        return token.start < self.figure.start


def segments_of(tokens: list[Token]) -> list[Segment]:
    places = [index for index, token in enumerate(tokens) if token.role is Role.QUANTITY]
    if len(places) < 2:
        return [Segment(tokens)] if places else []
    lead, tail = tokens[: places[0]], tokens[places[-1] + 1 :]
    gaps = [tokens[start + 1 : end] for start, end in pairwise(places)]
    # Where each figure has a product, no unknown word is needed to stand for one.
    is_named = sum(token.role is Role.PRODUCT for token in tokens) == len(places)
    classes = (frozenset({Role.PRODUCT}) if is_named else _SUBJECTS, *_CLASSES)
    behind = [roles for roles in classes if _stands_behind(roles, lead, gaps, tail)]
    segments = [Segment([*lead, tokens[places[0]]])]
    for gap, place in zip(gaps, places[1:], strict=True):
        left, cut = segments[-1], _cut(gap, behind)
        cut = max(cut, _own_verb(left, gap))
        left.tokens += gap[:cut]
        right = Segment([*gap[cut:], tokens[place], *(tail if place == places[-1] else ())])
        _note_doubts(left, right, gap, cut, Role.PRODUCT in {t.role for t in lead + tail})
        segments.append(right)
    return segments


def _stands_behind(
    roles: frozenset[Role], lead: list[Token], gaps: list[list[Token]], tail: list[Token]
) -> bool:
    if any(token.role in roles - HINTS and not token.bound for token in lead):
        return False
    if any(token.role in roles - HINTS and not _is_aside(token) for token in tail):
        return True
    # `120 received now 610`: one verb closes a statement, and the next opens another.
    return Role.COUNT in roles and any(
        one.role in MOVING and other.role in (Role.COUNT, Role.STOCK, Role.STILL, Role.NOW)
        for gap in gaps
        for one, other in pairwise(gap)
    )


def _is_aside(token: Token) -> bool:
    return token.bound is not None and token.role in (Role.UNKNOWN, *VERBS)


def _cut(gap: list[Token], behind: list[frozenset[Role]]) -> int:
    """After the first token of each class that stands behind its quantity."""
    cut = max((index + 1 for index, token in enumerate(gap) if token.role in _TRAILING), default=0)
    for roles in behind:
        found = [index for index, token in enumerate(gap) if token.role in roles]
        cut = max(cut, found[0] + 1 if found else 0)
    return cut


def _own_verb(left: Segment, gap: list[Token]) -> int:
    """The end of a verb right behind a figure that has none: `after a 9000 L delivery`, `with the
    700 received we are up to 5700`."""
    start = bool(gap) and gap[0].role in (Role.AFTER, Role.PRODUCT)
    if left.has(MOVING) or not gap[start:] or gap[start].role not in MOVING:
        return 0
    is_followed = any(token.role in COUNTING for token in gap)
    is_followed |= gap[-1].role is Role.UNKNOWN and bool(gap[-1].bound)  # `picked for zorp 2218`
    is_over = (
        gap[0].role is Role.AFTER
        or left.has({Role.AFTER})
        or (is_followed and not left.has(COUNTING))
    )
    return start + 1 if is_over else 0


def _note_doubts(left: Segment, right: Segment, gap: list[Token], cut: int, framed: bool) -> None:
    """`framed` says that a product stands at an end of the clause, and so shows the word order."""
    right.doubts += [token for token in gap[:cut] if token.role in MOODS]
    product = next((index for index, token in enumerate(gap) if token.role is Role.PRODUCT), None)
    adds = right.quantity.sign == "+" and not right.first({Role.PRODUCT, *VERBS})
    is_part = left.quantity.unit in CONTAINERS or not left.first({Role.PRODUCT, *VERBS})
    is_share = right.figure.bound is Role.OF and not right.has(VERBS)
    if (adds and product is None) or (is_part and not gap) or is_share:
        # `2100 upstairs + 2650 downstairs`, `1200 of 3000`: two parts of one figure
        left.doubts.append(right.figure)
        right.doubts.append(left.figure)
    if not left.has({*_SUBJECTS, *VERBS}) and right.has(MOVING) and cut < len(gap):
        left.doubts.append(right.figure)  # the verb may as well be the first figure's
        right.doubts.append(left.figure)
    if product is None:
        opens = any(token.role in VERBS or token.role in MOODS for token in gap[cut:])
        left.doubts += [
            t for t in gap[cut:] if t.role in UNCLEAR - _SUBJECTS or (opens and t.role in UNCLEAR)
        ]
        return
    # `diesel 9000 delivered petrol 6100`: the word between may speak of either.
    between = gap[cut:product] if product >= cut else gap[product + 1 :]
    loose = [t for t in between if t.role in {*UNCLEAR, *MOODS, *MOVING}]
    if product >= cut and not (left.first(MOVING) and not any(t.role in UNCLEAR for t in loose)):
        left.doubts += loose
        right.doubts += loose
    elif product < cut:
        left.doubts += [t for t in loose if t.role in UNCLEAR or not left.first(VERBS)]
    if not framed and not left.first({Role.PRODUCT}):  # `sold 3100 diesel 6900 left`
        left.tokens.append(gap[product])
        is_unsure = not left.first(VERBS) or not (left.first(HAPPENED) or right.first(VERBS))
        if is_unsure:
            left.doubts.append(right.figure)  # `receipt 5521 clips 6000`
        if is_unsure or (gap[product + 1 :] and not right.first(VERBS)):
            right.doubts.append(left.figure)
