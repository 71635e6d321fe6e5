"""Plans, denials and corrections, and what they do to the statements next to them."""

from datetime import date

from bot.language.grammar.claims import Claim
from bot.language.grammar.clauses import SAME_SENTENCE
from bot.language.scanning.tokens import Token
from bot.language.vocabulary.roles import (
    COUNTED,
    COUNTING,
    HAPPENED,
    HINTS,
    MOODS,
    MOVEMENTS,
    PARTIES,
    STORES,
    THINGS,
    UNCLEAR,
    VERBS,
    Role,
)
from core.stock.ledger import Kind

_SAYS_WHAT = {*COUNTING, *MOVEMENTS, *MOODS, *UNCLEAR, *STORES, Role.PRODUCT, Role.SITE, Role.TOTAL}
_SAYS_WHAT |= {Role.DATE, Role.TO_SITE, Role.FROM_SITE}


def set_mood(claim: Claim, is_first: bool, today: date) -> None:
    """Beside a verb of the past, a word of the future is asked about and not refused."""
    segment, moods = claim.segment, claim.segment.all(MOODS)
    verb = segment.first(HAPPENED | COUNTED)
    is_beside = verb is not None and all(
        mood.role is Role.ORDERED
        or (mood.role is Role.PLAN and segment.role(segment.tokens.index(mood) + 1) not in VERBS)
        for mood in moods
    )
    is_ahead = segment.tokens[0].shade == "ahead" and not segment.has({Role.DATE, *COUNTING})
    if (
        moods
        and (is_beside or all(_is_weak(mood, claim, today) for mood in moods))
        and not is_ahead
    ):
        claim.doubts += moods
    elif moods:
        claim.statement.mood = MOODS[moods[0].role]
    corrects = segment.all({Role.CORRECTION})
    if corrects and is_first and claim.statement.kinds != (Kind.COUNT,):
        claim.doubts += corrects


def _is_weak(mood: Token, claim: Claim, today: date) -> bool:
    """Whether the rest of the statement speaks against it, or it belongs to a remark."""
    segment, tokens = claim.segment, claim.segment.tokens
    at = tokens.index(mood)
    if mood.start == mood.end or mood.shade == "ahead" or segment.has({Role.ORDERED}):
        return False  # a question mark, "tomorrow" and an order leave no doubt
    if segment.before(mood):
        if any(token.heads for token in tokens[at:] if segment.before(token)):
            return segment.has({Role.HINT, *COUNTED})  # `before you ask: there is 455 t`
    elif any(segment.before(verb) for verb in segment.all(HAPPENED | COUNTED | {Role.STILL})):
        return mood is not tokens[-1]  # `got 3500 that nobody entered`
    days = (token.when for token in segment.all({Role.DATE}) if token.when and not token.bound)
    is_past = any(not day.tenseless and max(day.days) < today for day in days)
    is_present_tense = mood.role in (Role.PLAN, Role.CONDITION) and not segment.has({Role.WAS})
    return is_past and is_present_tense  # `yesterday customers buy 790 L`


def relate(claim: Claim, previous: Claim, context: set[Role]) -> None:
    """What a statement and the one before it do to each other."""
    segment, statement = claim.segment, claim.statement
    flaw = None if claim.is_firm else segment.first({Role.NEGATION, Role.SPOILT})
    if flaw and not segment.before(flaw) and previous.statement.kinds == (Kind.RECEIPT,):
        previous.doubts.append(segment.figure)  # `got 800, 50 were rejected`
    if claim.inherits and claim.joined_by in SAME_SENTENCE:  # `… and 200 clips to the line`
        closing = (t for t in segment.all({*PARTIES, Role.PERIOD}) if not segment.before(t))
        previous.doubts += [token for token in closing if token in claim.doubts]
        if segment.has({Role.PRODUCT}) and segment.tokens[-1].role is Role.UNKNOWN:
            previous.doubts += [token for token in segment.tokens[-1:] if token in claim.doubts]
    if previous.segment.has({Role.CONDITION}) and claim.joined_by in SAME_SENTENCE:
        statement.mood = "plan"
    is_rival = not (segment.has(_SAYS_WHAT | THINGS) or segment.quantity.sign or context)
    is_rival &= segment.size != previous.segment.size or statement.kinds != (Kind.COUNT,)
    corrects = segment.has({Role.CORRECTION}) or Role.CORRECTION in context
    is_set_aside = claim.is_firm and (previous.doubts or previous.statement.mood)
    if (corrects and not is_set_aside) or is_rival:
        previous.doubts.append(segment.figure)
        claim.doubts.append(previous.segment.figure)
    mood = previous.statement.mood
    if mood and not statement.mood and claim.joined_by in (*SAME_SENTENCE, "\n"):
        is_listed = claim.joined_by == "and" and not segment.has(HINTS)
        if mood == "plan" and claim.is_bare and claim.joined_by != "\n":
            statement.mood = "plan"
        elif claim.is_bare or (is_listed and _shares_mood(claim, previous)):
            claim.doubts += previous.segment.all(MOODS) or [previous.segment.figure]


def _shares_mood(claim: Claim, previous: Claim) -> bool:
    """`should have received 90 and used 40`, unlike `ordered 120 and received 90`."""
    return claim.segment.has(MOVEMENTS) and not previous.segment.has({Role.ORDERED})
