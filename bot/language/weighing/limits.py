"""What the weights have no say in, because no labelled message could teach it."""

from datetime import date

from bot.language.grammar.claims import Claim
from bot.language.scanning.tokens import Token
from bot.language.vocabulary.roles import COUNTED, HAPPENED, HINTS, MOODS, MOVEMENTS, NOUNS, Role
from bot.language.weighing.outline import Figure, Outline, roles_of
from bot.language.weighing.weights import Weights
from core.stock.ledger import Kind

_PLAIN = {
    *(*HAPPENED, *NOUNS, *COUNTED, Role.NOW, Role.HAVE, Role.COPULA),
    *(Role.EMPTY, Role.GONE, Role.OUT, Role.OUT_OF, Role.UNIT, Role.VESSEL, Role.SUPPLIER),
    *(Role.OF, Role.FROM, Role.ON, Role.AT, Role.AND, Role.CORRECTION, Role.GREETING),
}
_EVERYDAY = _PLAIN | HINTS | {Role.GOT, Role.GLUE, Role.IN, Role.TO, Role.AFTER, Role.TOTAL}
_FEW_WORDS = 4
_NAMES = {Role.PRODUCT, Role.SITE, Role.TO_SITE, Role.FROM_SITE}
_STANDING = _NAMES | {Role.CORRECTION, Role.RETRACTION}


def is_plain(outline: Outline, claims: list[Claim]) -> bool:
    """The manual's forms always mean the same, and so does a word that a site has taught us."""
    if not claims or any(item.token.is_taught for item in outline):
        return True
    words = (item for item in outline if item.is_a_word and not item.token.order)
    is_terse = all(item.role.lower() in _PLAIN for item in words)
    return is_terse and all(claim.is_sure for claim in claims) and _verbs_fit(outline, claims)


def _verbs_fit(outline: Outline, claims: list[Claim]) -> bool:
    """None is left over, and none may reach further: `diesel 530, petrol 260 sold`."""
    verbs = sum(item.role.lower() in MOVEMENTS for item in outline)
    said = [claim.statement for claim in claims]
    is_mixed = len({s.kinds[0] for s in said}) > 1 and len({s.products for s in said}) > 1
    return verbs == len(claims) or (verbs < len(claims) and not is_mixed)


def may_share_a_day(claims: list[Claim], today: date) -> bool:
    """`Monday used 26, closing 474` leaves the count's day open. A bare `salt 474` is today's."""
    is_open = any(not (claim.statement.when.days or claim.is_bare) for claim in claims)
    return is_open and any(min(c.statement.when.days, default=today) < today for c in claims)


def is_everyday(figure: Figure) -> bool:
    """`got 120 salt`, `salt 400, icy out there`. Crews send far more of these than the labelled
    messages show, many of which were written to be hard."""
    around = figure.around
    words = [i for i in figure.outline if i.is_a_word and not (i.token.is_proper and i.token.bound)]
    is_first = not (figure.at or around.ahead or around.right)
    is_short = len(words) <= _FEW_WORDS and all(item.role.lower() in _EVERYDAY for item in words)
    return is_short or (is_first and roles_of(around.left) == ["PRODUCT"])


def is_weighed(figure: Figure, today: date) -> bool:
    """Transfers, returns, days to come and the counts of single tanks are left to the grammar."""
    claim, said = figure.claim, figure.claim.statement
    is_ahead = bool(said.when.days) and min(said.when.days) > today
    has_a_site = bool(said.other_end) or claim.segment.has({Role.TO_SITE, Role.FROM_SITE})
    is_a_count = claim.is_sure and Kind.COUNT in said.kinds
    is_a_tank = is_a_count and claim.segment.has({Role.NUMBERED_VESSEL})
    return not (said.returned or has_a_site or is_ahead or is_a_tank)


def must_ask(figure: Figure, weights: Weights, is_beyond_doubt: bool) -> bool:
    """About other goods, a price, rival names, a correction, a question mark, a strange word."""
    claim, segment = figure.claim, figure.claim.segment
    goals = [token for token in segment.all({Role.UNKNOWN}) if token.bound is Role.TO]
    if goals and segment.has({Role.TRANSFER}):
        return True  # a site, by a name that it does not have here
    is_named = segment.has({Role.PRODUCT})
    for token in (*claim.doubts, *segment.all(MOODS)):
        is_a_noun = token.role is Role.GOODS or (token.role is Role.UNKNOWN and not is_named)
        is_other_goods = is_a_noun and _may_be_counted(claim, token)
        is_a_question_mark = token.start == token.end
        if is_other_goods or token.may_be_a_price or is_a_question_mark or token.role in _STANDING:
            return True
    is_told = is_beyond_doubt and claim.is_firm
    return any(
        word.is_grave
        or word.role is Role.PERIOD
        or _may_be_counted(claim, word)
        or not (is_told or word.is_proper)
        for word in _strange(figure, weights)
    )


def may_be_left_out(figure: Figure, weights: Weights) -> bool:
    """Only beside a report, and never what may be a misspelt product's or one route's share."""
    claim = figure.claim
    is_a_share = claim.is_bare and claim.segment.has({Role.ROAD, Role.CONSUMER, Role.PERSON})
    is_beside = any(other.is_sure for other in figure.claims) and not is_a_share
    return is_beside and claim.is_aside and not (claim.statement.mood or _strange(figure, weights))


def may_be_a_part(claim: Claim) -> bool:
    """`300 in the barn and 150 outside`: neither is a report, but their sum may be."""
    is_placed = claim.segment.is_placed or claim.segment.quantity.sign == "+"
    return Kind.COUNT in claim.statement.kinds and is_placed


def _strange(figure: Figure, weights: Weights) -> list[Token]:
    """The doubted words that the weights have not met, of no known sense or of some other time."""
    unknown = (token for token in figure.claim.doubts if token.role in (Role.UNKNOWN, Role.PERIOD))
    words = {token: figure.outline[figure.outline.place(token)].words for token in unknown}
    return [token for token in words if not all(map(weights.has_met, words[token]))]


def _may_be_counted(claim: Claim, word: Token) -> bool:
    """`40 t of sand`."""
    tokens = claim.segment.tokens
    is_next = word in tokens[tokens.index(claim.segment.figure) + 1 :][:1]
    return is_next and word.bound in (None, Role.OF)
