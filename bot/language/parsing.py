"""Takes a message from its text to the grammar's claims."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import datetime
from typing import NamedTuple

from bot.language.grammar.claims import Claim
from bot.language.grammar.clauses import Clause, clauses_of
from bot.language.grammar.doubts import lean
from bot.language.grammar.outings import settle_outings, settle_truckloads
from bot.language.grammar.parser import parse
from bot.language.grammar.restatements import without_the_denied
from bot.language.lexemes import clean
from bot.language.names import Names, may_be_named
from bot.language.scanning.tokenizer import tokenize
from bot.language.scanning.tokens import Token
from bot.language.vocabulary.roles import Role
from bot.language.vocabulary.words import Words
from bot.language.weighing.outline import Outline
from core.stock.ledger import Kind
from core.stock.stock_point import StockPoint
from core.terms.names import name_key


class Parsed(NamedTuple):
    cleaned: str
    tokens: list[Token]
    clauses: list[Clause]
    claims: list[Claim]
    outline: Outline
    corrects: bool
    sending: set[Token]
    """The verbs that may tell of a transfer."""
    other_sites: frozenset[str]


def parse_message(
    text: str,
    points: Sequence[StockPoint],
    now: datetime,
    other_sites: Callable[[], Iterable[str]],
    language: str,
    site_words: Mapping[str, Kind],
) -> Parsed:
    cleaned, names = clean(text), Names(points)
    words = Words(cleaned, language, names.words)
    tokens = tokenize(words, names, now.date(), site_words)
    sending = {token for token in tokens if token.role is Role.TRANSFER}
    others = list(other_sites()) if sending or any(map(_may_name_a_site, tokens)) else []
    if named := [site for site in others if may_be_named(site, words)]:
        names = Names(points, named)
        words = Words(cleaned, language, names.words)
        tokens = tokenize(words, names, now.date(), site_words)
    corrects = any(token.role in (Role.CORRECTION, Role.NO) for token in tokens[:3])
    if restated := without_the_denied(tokens):
        tokens, corrects = restated, True
    if names.has_turnouts:
        settle_outings(tokens)
    settle_truckloads(tokens)
    outline = Outline(words, tokens)
    clauses = list(clauses_of(tokens))
    claims = parse(clauses, names, now)
    for claim in claims if restated else ():  # `not 35 but 53` does not say what its figure is
        claim.doubts += [claim.segment.figure] if claim.is_bare else []
    for claim in claims:
        lean(claim)
        claim.statement.has_verb &= claim.is_firm or not corrects  # `sorry, it was 14`
    other_keys = frozenset(map(name_key, others)) - names.own_sites
    return Parsed(cleaned, tokens, clauses, claims, outline, corrects, sending, other_keys)


def _may_name_a_site(token: Token) -> bool:
    """A site can be called `Harbour` or `Neighbour`."""
    return token.loose or token.role in (Role.OTHERS, Role.THING, Role.ROAD, Role.ADJECTIVE)
