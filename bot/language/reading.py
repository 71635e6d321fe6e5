"""Reads a message."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import datetime
from types import MappingProxyType

from bot.language.grammar.agreement import reconciled
from bot.language.grammar.claims import Claim
from bot.language.grammar.clauses import Clause, clauses_of
from bot.language.grammar.doubts import lean
from bot.language.grammar.leftovers import quote, unread
from bot.language.grammar.outings import settle_outings, settle_truckloads
from bot.language.grammar.parser import parse
from bot.language.grammar.restatements import without_the_denied
from bot.language.lexemes import clean
from bot.language.names import Names, may_be_named
from bot.language.plain_count import read_plain_count
from bot.language.scanning.tokenizer import tokenize
from bot.language.scanning.tokens import Token
from bot.language.statement import ANY_KIND, Reading, Statement
from bot.language.vocabulary.roles import MOODS, THINGS, Role
from bot.language.vocabulary.words import Words
from core.stock.ledger import Kind
from core.stock.stock_point import StockPoint
from core.terms.names import name_key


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
    cleaned, names = clean(text), Names(points)
    words = Words(cleaned, language, names.words)
    tokens = tokenize(words, names, now.date(), site_words)
    sending = {token for token in tokens if token.role is Role.TRANSFER}
    others = list(other_sites()) if sending or any(map(_may_name_a_site, tokens)) else []
    if named := [site for site in others if may_be_named(site, words)]:
        names = Names(points, named)
        tokens = tokenize(Words(cleaned, language, names.words), names, now.date(), site_words)
    corrects = any(token.role in (Role.CORRECTION, Role.NO) for token in tokens[:3])
    if restated := without_the_denied(tokens):
        tokens, corrects = restated, True
    if names.has_turnouts:
        settle_outings(tokens)
    settle_truckloads(tokens)
    clauses = list(clauses_of(tokens))
    claims = parse(clauses, names, now)
    for claim in claims if restated else ():  # `not 35 but 53` does not say what its figure is
        claim.doubts += [claim.segment.figure] if claim.is_bare else []
    for claim in claims:
        lean(claim)
    _offer_transfers(claims, sending, frozenset(map(name_key, others)) - names.own_sites)
    left_out = unread(cleaned, clauses, claims)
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
        corrects=corrects,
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
    """Statements with the same unclear words get one question: `gave diesel 900 and petrol 400`."""
    lists = defaultdict(list)
    for claim in claims:
        said = claim.statement
        if said.kinds[1:] and not (said.mood or said.follows_delivery):
            lists[said.kinds, frozenset(claim.doubts)].append(said)
    for (_, words), listed in lists.items():
        is_parallel = len({said.products for said in listed}) == len(listed) > 1
        if is_parallel and not any(said.unclear for said in listed):
            quotes = (quote(text, [token]) for token in sorted(words, key=lambda t: t.start))
            unclear = " ".join(filter(None, quotes))
            for said in listed if unclear else ():
                said.unclear, said.has_verb = unclear, True  # no word that a site could teach us


def _may_name_a_site(token: Token) -> bool:
    """A site can be called `Harbour` or `Neighbour`."""
    return token.loose or token.role in (Role.OTHERS, Role.THING, Role.ROAD, Role.ADJECTIVE)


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
