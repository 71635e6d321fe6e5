"""What later words do to the statements before them: `120 t, delivered`, `Ignore that`."""

from dataclasses import replace

from bot.language.grammar.amounts import mind_later_loads
from bot.language.grammar.claims import Claim
from bot.language.grammar.clauses import SAME_SENTENCE, Clause
from bot.language.grammar.days import Dating
from bot.language.grammar.kinds import moved_kinds
from bot.language.scanning.tokens import Token
from bot.language.vocabulary.roles import (
    BRINGERS,
    COUNTED,
    HAPPENED,
    HINTS,
    MOODS,
    MOVEMENTS,
    NOUNS,
    STORES,
    THINGS,
    VERBS,
    Role,
)
from core.stock.ledger import Kind

_QUALIFIERS = {Role.PRODUCT, Role.SITE, Role.DATE, Role.CLOCK, Role.UNIT, Role.WARY, Role.TO_SITE}
_QUALIFIERS |= {Role.TOTAL, Role.CORRECTION}
_QUALIFIERS |= {Role.PERIOD, Role.SPOILT, Role.GOODS, Role.FROM_SITE, *HINTS, *MOODS, *HAPPENED}
_UPSETTING = {Role.WARY, Role.PERIOD, Role.UNIT, Role.TO_SITE, Role.FROM_SITE, Role.GOODS}
_ANOTHER_ITEM = {Role.PRODUCT, Role.TOTAL, Role.EACH, Role.DATE}
_PLACES = STORES | {Role.THING, Role.PERSON, Role.ROAD, Role.REMARK}
_VERDICTS = {
    frozenset({Role.BROKEN}): Kind.LOSS,
    frozenset({Role.LOSS}): Kind.LOSS,
    frozenset({Role.USE}): Kind.USE,
}
_LONGEST_LIST, _MOST_DOUBTS = 100, 10


def last_list(claims: list[Claim]) -> list[Claim]:
    """The last statement, and those before it that it shares a verb or the lack of one with."""
    listed: list[Claim] = []
    for claim in claims[: -_LONGEST_LIST - 1 : -1]:
        if listed and claim.is_firm and not listed[-1].inherits:
            break
        listed.append(claim)
        if claim.is_firm:
            break
    return listed[::-1]


def look_back(clause: Clause, following: Clause | None, claims: list[Claim], days: Dating) -> bool:
    """Applies a clause without a figure to what came before. True if that is all that it does."""
    listed, last = last_list(claims), claims[-1]
    if retraction := clause.all({Role.RETRACTION}):
        _doubt(listed, retraction)
        return True
    mind_later_loads(last, clause)
    closes_line = following is None or "\n" in following.joined_by or following.joined_by == "."
    is_own_line = "\n" in clause.joined_by and following is not None
    named = [token.names for token in clause.all({Role.PRODUCT})]
    if last.segment.is_empty and clause.roles <= {Role.NO}:
        return True
    is_other = bool(named and last.statement.products and last.statement.products not in named)
    is_an_item = (is_other and clause.roles <= _ANOTHER_ITEM) or clause.role(0) is Role.GOODS
    if is_an_item and clause.joined_by == "and" and not clause.has({*VERBS, Role.REMARK}):
        _doubt([last], clause.tokens)  # `sold 3000 diesel and petrol together`
    if clause.is_heading or is_own_line or is_other:
        return False
    if last.statement.kinds == (Kind.RECEIPT,) and not clause.has({*THINGS - BRINGERS, Role.UNIT}):
        _doubt(listed, clause.all({Role.RETURNED}))  # `40 t came, but we sent it back`
        if clause.has({Role.RECEIPT_NOUN}) and clause.joined_by in SAME_SENTENCE:
            _doubt(listed, clause.all({Role.NEGATION}))  # `…, but we could not unload`
    if clause.has({Role.LOSS}) and not clause.has(MOODS):
        _write_off(last)
    is_verdict = clause.roles - HINTS <= {Role.LOSS, Role.LOSS_NOUN, Role.SPOILT}
    if is_verdict and clause.has(MOVEMENTS) and last.statement.kinds == (Kind.USE,):
        last.statement.kinds = (Kind.LOSS, Kind.USE)  # `took out 110 L, that is waste`
    if clause.roles == {Role.RECEIPT} and last.statement.kinds == (Kind.USE,):
        last.statement.kinds = (Kind.RECEIPT, Kind.USE)  # `the plant sent 1500, we took them in`
    if closes_line and clause.roles <= _QUALIFIERS:
        _qualify(clause, listed, claims)
        return True
    _remark_on(clause, listed, closes_line, days)
    return False


def gives_the_verb(clause: Clause, claim: Claim) -> bool:
    """Settles `9 housings fell and broke` and `loaded 30 t and spread it`, whose figure has only a
    mishap or a verb of two senses, by a clause with no subject of its own."""
    said = {token.role for token in clause.tokens if not (token.bound and token.role in _PLACES)}
    kind = _VERDICTS.get(frozenset(said - HINTS - {Role.SPOILT}))
    is_open = not (claim.is_firm or claim.inherits or claim.statement.mood)
    if kind is None or not is_open or clause.joined_by not in SAME_SENTENCE:
        return False
    if kind is Kind.USE:
        is_told = claim.is_bare and any(token.leaning is Kind.USE for token in claim.doubts)
    elif Role.BROKEN in said:  # which people can be too
        is_mishap = any(not claim.segment.before(t) for t in claim.doubts if _is_a_weak_verb(t))
        is_told = is_mishap and clause.joined_by == "and"
    else:
        is_told = any(map(_is_a_weak_verb, claim.doubts))
    is_known = all(map(_is_part_of_a_mishap, claim.doubts))
    if is_told and is_known:
        claim.doubts, claim.statement.kinds, claim.inherits = [], (kind,), True
    return is_told and is_known


def _is_part_of_a_mishap(token: Token) -> bool:
    is_where = token.bound is not None and token.role in (Role.UNIT, Role.CONSUMER)
    is_why = token.bound is Role.VIA and token.role is Role.GOODS
    return _is_a_weak_verb(token) or token.role in _PLACES or is_where or is_why


def _is_a_weak_verb(token: Token) -> bool:
    return token.role in (Role.SPOILT, Role.EVENT) or (
        token.role is Role.WARY and token.is_learnable
    )


def share_closing_words(claim: Claim, claims: list[Claim], days: Dating) -> None:
    """`diesel 9000 and petrol 5000 delivered`: the last words may speak of the whole list."""
    segment, statement = claim.segment, claim.statement
    if claim.joined_by not in SAME_SENTENCE:
        return
    closing = [token for token in segment.tokens if not segment.before(token)]
    earlier = _same_sentence(claims)
    if not claim.joined_by and not earlier[0].statement.products and not earlier[0].doubts:
        earlier[0].statement.products = statement.products  # `with the 700 received, 5700 clips`
    dated = next((token for token in closing if token.role is Role.DATE), None)
    opens_anew = any(segment.before(t) for t in segment.all({*HINTS, *COUNTED, *MOVEMENTS}))
    shared = [] if opens_anew else _open_list(claim, earlier)
    _share_verb(claim, closing, shared)
    if earlier and not opens_anew and any(token.role in MOVEMENTS for token in closing):
        _doubt_the_split(claim, earlier[0])
    spans = [token for token in closing if token.role is Role.PERIOD and not statement.mood]
    for other in earlier if spans and statement.kinds[0] is not Kind.COUNT else ():
        is_undated = Kind.COUNT not in other.statement.kinds and not other.statement.when.days
        _doubt([other], spans if is_undated else [])
    for other in earlier if dated and statement.when.days and not statement.mood else ():
        is_recounted = other.segment.has(COUNTED) and other.statement.products == statement.products
        if other.statement.when.days or is_recounted:
            break
        if other.statement.kinds == statement.kinds and (claim.is_bare or other in shared):
            other.statement.when = statement.when
        elif Kind.COUNT not in (*other.statement.kinds, statement.kinds[0]):
            other.statement.when = days.or_today(statement.when)


def _same_sentence(claims: list[Claim]) -> list[Claim]:
    """From the last one back."""
    found = []
    for claim in claims[: -_LONGEST_LIST - 1 : -1]:
        found.append(claim)
        if claim.joined_by not in SAME_SENTENCE:
            break
    return found


def _open_list(claim: Claim, earlier: list[Claim]) -> list[Claim]:
    """Those that still lack a verb. The `have` of "we have … sold" is none."""
    found = []
    for other in earlier:
        is_open = not other.is_firm and Kind.COUNT in other.statement.kinds
        if not is_open or other.statement.products == claim.statement.products:
            break
        found.append(other)
    return found


def _share_verb(claim: Claim, closing: list[Token], shared: list[Claim]) -> None:
    statement = claim.statement
    verbs = [token for token in closing if token.role in MOVEMENTS]
    moods = [token for token in closing if token.role in MOODS and token.end > token.start]
    for other in shared:
        is_whole = claim.joined_by == "and" and claim.segment.has({Role.PRODUCT})
        is_listed = other.is_bare and bool(other.segment.is_product_first)
        is_whole |= _is_partitive(claim) and is_listed
        if claim.segment.has({Role.PRODUCT}):
            other.doubts += [token for token in claim.doubts if token in closing]
        if is_whole and (verbs or moods) and not other.segment.has({Role.STILL, Role.HINT}):
            other.statement = replace(other.statement, kinds=statement.kinds, mood=statement.mood)
            other.statement.returned, other.inherits = statement.returned, True
            doers = BRINGERS if Kind.RECEIPT in statement.kinds else {Role.CONSUMER, Role.CARRIER}
            is_past = claim.segment.has(HAPPENED) and len(other.segment.all({Role.DATE})) == 1
            settled = {*doers, Role.PERSON, *([Role.DATE] if is_past else [])}
            other.doubts = [token for token in other.doubts if token.role not in settled]
        elif (verbs or moods) and claim.segment.has({Role.PRODUCT}):
            is_stock = other.segment.has({Role.STILL}) and other.segment.has({Role.HINT})
            other.doubts += [] if is_stock else verbs + moods
            if verbs and not is_stock and not other.segment.is_product_first:
                other.statement.kinds = (*statement.kinds, *other.statement.kinds)


def _is_partitive(claim: Claim) -> bool:
    """The Hungarian "of diesel 2240, of petrol 1690 were sold"."""
    return any(token.bound is Role.FROM for token in claim.segment.all({Role.PRODUCT}))


def _doubt_the_split(claim: Claim, other: Claim) -> None:
    """`Saturday 34, Sunday 49 t spread`, `paths 4 t + roads 23 t spread`."""
    is_open = other.is_bare and other.statement.kinds == (Kind.COUNT,)
    if not is_open or other.statement.products != claim.statement.products:
        return
    if other.segment.has({Role.DATE}) and claim.segment.has({Role.DATE}):
        other.statement.kinds = (*claim.statement.kinds, Kind.COUNT)
    elif claim.joined_by == "and":
        other.statement.kinds = (*claim.statement.kinds, Kind.COUNT)
        claim.doubts.append(other.segment.figure)


def _write_off(claim: Claim) -> None:
    """`35 clips were rejected and we scrapped them`."""
    is_lost = claim.statement.kinds == (Kind.LOSS,)
    is_flawed = is_lost or any(token.role is Role.SPOILT for token in claim.doubts)
    is_known = all(map(_is_part_of_a_mishap, claim.doubts))
    if is_flawed and is_known and (is_lost or not claim.is_firm):
        claim.doubts, claim.statement.kinds, claim.inherits = [], (Kind.LOSS,), True


def _qualify(clause: Clause, listed: list[Claim], claims: list[Claim]) -> None:
    last, kinds = listed[-1], moved_kinds(clause)
    is_lost = last.statement.kinds == (Kind.LOSS,)
    doubts = clause.all(_UPSETTING) + ([] if is_lost else clause.all({Role.SPOILT}))
    if last.statement.kinds == (Kind.COUNT,) and not last.is_bare:  # `286 left, for 5 nights`
        doubts = [token for token in doubts if not token.is_many]
    moods = clause.all(MOODS)
    if last.is_firm:  # `350 left, will order tomorrow`, unlike `90 t received, right?`
        is_tag = clause.roles <= {Role.QUESTION, Role.NEGATION, Role.NO, Role.CONDITION}
        is_undone = Kind.COUNT not in last.statement.kinds and kinds == last.statement.kinds
        doubts = moods if is_tag or is_undone else [] if moods else doubts
    elif (clause.has({Role.NO}) and kinds) or (
        clause.has({Role.OPENER}) and last.segment.is_product_first and not listed[1:]
    ):
        return  # `salt 420, nothing received`, `salt 420, need more`
    else:
        doubts += moods
    _doubt(listed, doubts)
    if kinds and not moods and not last.is_firm and not last.inherits:
        _tell_of(clause, listed)
    for claim in claims[-_LONGEST_LIST:]:
        for token in clause.tokens:
            statement = claim.statement
            if token.role is Role.SITE:
                statement.sites = statement.sites or token.names
            elif token.role is Role.PRODUCT and claim is last:
                statement.products = statement.products or token.names
            elif token.role is Role.DATE and token.when and not moods and not statement.when.days:
                is_its_own = not kinds or kinds[0] in statement.kinds
                statement.when = token.when if is_its_own else statement.when


def _remark_on(clause: Clause, listed: list[Claim], closes_line: bool, days: Dating) -> None:
    """One with a subject of its own matters only to a statement that has no verb."""
    last = listed[-1]
    if last.is_bare and not (last.inherits or last.is_firm) and closes_line:
        _doubt(listed, clause.free({Role.UNKNOWN}))
        if clause.is_a_document:
            for claim in listed:
                claim.statement.kinds = (Kind.RECEIPT, *claim.statement.kinds)
        elif clause.has(MOVEMENTS) and not clause.has(MOODS):
            _tell_of(clause, listed)
        elif clause.has(MOODS) and not clause.has({Role.NO, *NOUNS, Role.REMARK, Role.OPENER}):
            _doubt(listed, clause.all(MOODS) if not last.segment.is_product_first else [])
    dated = clause.first({Role.DATE})
    is_news = clause.has({Role.WARY, Role.REMARK}) and not clause.has({Role.WAS})
    for claim in listed if closes_line and not clause.has(MOODS) else ():
        if Kind.COUNT in claim.statement.kinds or claim.statement.when.days:
            continue
        if dated and dated.when:  # `received 90, forgot to tell you yesterday`
            claim.statement.when = days.or_today(dated.when)
        elif not is_news:  # `received 90 while I was away last week`
            claim.doubts += clause.all({Role.PERIOD})


def _tell_of(clause: Clause, listed: list[Claim]) -> None:
    """A verb that comes late may be the list's own. If that was a plan, it has now come true."""
    for claim in listed:
        claim.statement.kinds = (*moved_kinds(clause), *claim.statement.kinds)
        claim.statement.mood = ""


def _doubt(claims: list[Claim], tokens: list[Token]) -> None:
    for claim in claims:
        claim.doubts = [*claim.doubts, *tokens][:_MOST_DOUBTS]
