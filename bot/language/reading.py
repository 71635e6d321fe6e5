"""Reads a message."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import datetime
from types import MappingProxyType

from bot.language.grammar.agreement import reconciled
from bot.language.grammar.claims import Claim
from bot.language.grammar.clauses import Clause
from bot.language.grammar.leftovers import quote, unread
from bot.language.lexemes import clean
from bot.language.parsing import parse_message
from bot.language.plain_count import read_plain_count
from bot.language.scanning.tokens import Token
from bot.language.statement import ANY_KIND, Reading, Statement
from bot.language.vocabulary.roles import MOODS, THINGS, Role
from bot.language.vocabulary.words import Words
from bot.language.weighing.verdicts import weighed
from core.stock.ledger import Kind
from core.stock.stock_point import StockPoint


def read_message(
    text: str,
    points: Sequence[StockPoint],
    now: datetime,
    other_sites: Callable[[], Iterable[str]] = tuple,
    language: str = "en",
    site_words: Mapping[str, Kind] = MappingProxyType({}),
) -> Reading:
    """`points` are the sender's, and `now` is when it was sent, on their clock.

    `other_sites` is called only where their own names may not account for every word.
    `site_words` are the verbs that their site has taught us, by `name_key`.
    """
    return read_plain_count(text, points, language) or read_by_grammar(
        text, points, now, other_sites, language, site_words
    )


def read_by_grammar(
    text: str,
    points: Sequence[StockPoint],
    now: datetime,
    other_sites: Callable[[], Iterable[str]],
    language: str,
    site_words: Mapping[str, Kind],
) -> Reading:
    parsed = parse_message(text, points, now, other_sites, language, site_words)
    cleaned, tokens, clauses = parsed.cleaned, parsed.tokens, parsed.clauses
    claims = weighed(parsed.outline, parsed.claims, now.date())
    _offer_transfers(claims, parsed.sending, parsed.other_sites)
    left_out = unread(cleaned, clauses, parsed.claims)
    orders = {token.number for token in tokens if token.order}
    claims = reconciled(claims, frozenset(point.unit for point in points), now.date())
    statements = [_finished(cleaned, claim, orders) for claim in claims]
    _ask_lists_once(cleaned, claims)
    return Reading(
        statements=statements,
        unread=left_out,
        products=frozenset().union(*(t.names for t in tokens if t.role is Role.PRODUCT)),
        mood=_mood(clauses),
        is_pleasantry=all(clause.roles <= {Role.REMARK, Role.PERSON} for clause in clauses),
        corrects=parsed.corrects,
    )


def unit_called(typed: str, language: str = "en") -> str | None:
    """Our name for the unit that the whole text is a word for: `t` for `tonnát`."""
    words = Words(clean(typed).strip(" ."), language)
    found = words.match("units", 0)
    return found[0] if found and found[1] == len(words) else None


def _offer_transfers(claims: list[Claim], sending: set[Token], sites: frozenset[str]) -> None:
    """`sent 101` may have gone to any of the other sites."""
    for claim in claims if sites else ():
        if sending.intersection(claim.doubts) and not claim.statement.other_end:
            claim.statement.kinds = (Kind.TRANSFER_OUT, *claim.statement.kinds)
            claim.statement.other_end = sites


def _ask_lists_once(text: str, claims: list[Claim]) -> None:
    """Products that are likely to share a verb get one question: `gave diesel 900, petrol 400`."""
    lists = defaultdict(list)
    for claim in claims:
        said = claim.statement
        if said.kinds[1:] and not (said.mood or said.follows_delivery or claim.is_aside):
            lists[said.kinds[0], frozenset(said.kinds)].append(claim)
    for listed in lists.values():
        statements = [claim.statement for claim in listed]
        is_parallel = len({said.products for said in statements}) == len(listed) > 1
        is_a_list = is_parallel and sum(claim.is_firm for claim in listed) <= 1
        unclear = {said.unclear for said in statements}
        if is_a_list and (len(unclear) > 1 or unclear == {""}):
            tokens = [token for claim in listed for token in claim.segment.tokens]
            words = max(unclear, key=len) or quote(text, tokens)
            for said in statements:
                said.unclear, said.has_verb = words, True  # no word that a site could teach us


def _mood(clauses: list[Clause]) -> str:
    asides = (clause for clause in clauses if not clause.has({Role.QUANTITY}))
    return next((MOODS[token.role] for clause in asides for token in clause.all(MOODS)), "")


def _finished(text: str, claim: Claim, orders: set[int | None]) -> Statement:
    statement, tokens = claim.statement, claim.segment.tokens
    statement.text = quote(text, [*tokens, *claim.merged])
    learnable = sorted({t for t in claim.doubts if t.is_learnable}, key=lambda t: t.start)
    if not learnable and not statement.anchored:  # chatter: `got 2 coffees`
        learnable = [t for t in tokens if t in claim.doubts and t.role in (Role.GOODS, *THINGS)]
    statement.unclear = " ".join(dict.fromkeys(quote(text, [token]) for token in learnable))
    statement.follows_delivery &= not claim.doubts
    if claim.doubts or len(set(statement.kinds)) > 1:
        # A return is one of two things. If it is in doubt, so is which of them.
        offered = (Kind.RECEIPT, Kind.USE) if statement.returned else ANY_KIND
        kinds = [kind for kind in statement.kinds if kind in offered or not statement.returned]
        statement.kinds = tuple(dict.fromkeys((*kinds, *offered)))
    else:
        statement.kinds = statement.kinds[:1]
    named = {token.number for token in tokens if token.order} or orders
    if Kind.RECEIPT in statement.kinds and not statement.returned and len(named) == 1:
        [statement.order] = named
    return statement
