"""Which day a statement is about. Where its message leaves two possible, it gets both."""

from dataclasses import dataclass, field, replace
from datetime import date, datetime

from bot.language.grammar.claims import Claim
from bot.language.grammar.clauses import SAME_SENTENCE
from bot.language.grammar.run import Run
from bot.language.scanning.tokens import Token, When
from bot.language.vocabulary.roles import COUNTED, HAPPENED, MOODS, MOVEMENTS, Role
from core.stock.ledger import Kind

_PRESENT = {Role.HINT, Role.HAVE, Role.STILL}
_TIMES_OF_DAY = (Role.REMARK, Role.EVENT, Role.THING)  # `yesterday at dusk`
_NOON = 12
_A_BALANCE = {Role.QUANTITY, *COUNTED}
_ONLY_A_DAY = {Role.DATE, Role.CLOCK, Role.SITE, Role.PRODUCT, Role.PREMISES, Role.PERSON}
_LONGEST_UNSAID_PAST = 2  # days; `Monday delivery 84`, said on a Tuesday, is hardly next Monday's


def _days(token: Token) -> set[date]:
    return set(token.when.days if token.when else ())


def _spans(tokens: list[Token]) -> list[Token]:
    """The words that may set another time than today, though they name no day."""
    return [
        token
        for token in tokens
        if token.role is Role.PERIOD
        or token.shade == "week"
        or (token.is_grave and token.shade == "on_a_day")
    ]


@dataclass
class Dating:
    """The day that the words so far have set."""

    now: datetime
    _when: When = field(default_factory=When)
    _of_counts: bool = False  # `yesterday used 40, salt 460` counts today's stock
    _is_sure: bool = True
    _is_told_aside: bool = False
    _is_a_statements: bool = False  # and no heading's
    _spans: list[Token] = field(default_factory=list)  # `Last week was busy, we used 200`

    def cross(self, joined_by: str) -> None:
        if self._is_told_aside and joined_by not in SAME_SENTENCE:
            self._is_sure = False  # `It snowed yesterday. We spread 40 t.`
        if self._is_a_statements and joined_by in (".", "?"):
            self._is_sure = False  # `Yesterday we used 40 t. Just received 90.`

    def take(self, clause: Run, heads: bool) -> None:
        dated = clause.first({Role.DATE})
        if not clause.has(MOODS):
            self._spans = _spans(clause.tokens) or ([] if dated else self._spans)
        if dated is None or dated.when is None:
            return
        if clause.has(MOODS):  # `couldn't text on Saturday, but we used 23`
            is_past = max(dated.when.days) < self.now.date() and not dated.when.is_today
            if is_past and clause.has({Role.NEGATION, Role.NO}):
                self._when, self._is_sure, self._of_counts = dated.when, False, False
            return
        said = {t.role for t in clause.tokens if not (t.bound and t.role in _TIMES_OF_DAY)}
        is_plain = said <= _ONLY_A_DAY | COUNTED | {Role.WAS, Role.HAVE, Role.VESSEL}
        is_title = heads and not clause.has({Role.REMARK, Role.EVENT, *MOVEMENTS})
        self._is_sure, self._is_a_statements = True, False
        self._when = self.or_today(dated.when) if dated.may_be_anothers else dated.when
        self._of_counts = is_plain or is_title
        self._is_told_aside = not (self._of_counts or clause.has(MOVEMENTS))
        if self._is_told_aside and dated.when.tenseless:  # `Dave is back on Thursday, we used 40`
            self._is_sure = clause.has({Role.WAS, Role.EVENT, Role.REMARK, Role.HAVE})

    def follow(self, claim: Claim) -> None:
        segment, dated = claim.segment, claim.segment.first({Role.DATE})
        self._spans = _spans([t for t in segment.tokens if segment.before(t)]) or self._spans
        if dated or segment.has({Role.NOW}):
            self._when, self._is_told_aside, self._spans = claim.statement.when, False, []
            self._of_counts = claim.statement.kinds == (Kind.COUNT,)
            self._is_sure = dated is None or segment.before(dated)
            self._is_a_statements = dated is not None and not dated.heads

    def date(self, claim: Claim) -> None:
        segment, statement = claim.segment, claim.statement
        dates, today = segment.all({Role.DATE}), self.now.date()
        dates = [token for token in dates if not token.may_be_anothers] or dates
        dates.sort(key=lambda token: len(_days(token)))  # `on Sunday the weekend crew used 40`
        if not all(_days(dates[0]) <= _days(token) for token in dates):
            claim.doubts += dates
        claim.doubts += [t for t in dates if t.bound is Role.TO and _days(t) != {today}]
        when = self._own(claim, dates[0]) if dates else self._inherited(claim)
        if not dates and self._when.days and any(t.shade == "same_day" for t in segment.tokens):
            when, claim.doubts = self._when, [t for t in claim.doubts if t.shade != "same_day"]
        if not (dates or segment.has({Role.NOW, Role.HINT, Role.STILL, *COUNTED})):
            claim.doubts += self._spans
        if when.tenseless and not self._is_past(claim, when):
            claim.doubts += dates or [segment.figure]
        clock = segment.first({Role.CLOCK})
        if clock and clock.when and clock.when.clock:
            if when.days and when.days != (today,):
                when = replace(when, clock=clock.when.clock)
            elif clock.when.clock <= self.now.time():
                statement.earlier_today = clock.when.clock
            elif Kind.COUNT not in statement.kinds and (
                clock.when.tenseless or not segment.has(HAPPENED | {Role.GOT})
            ):
                claim.doubts.append(clock)
        if when.days and min(when.days) > today:
            statement.mood = "plan"
        statement.when = when

    def or_today(self, when: When) -> When:
        days = tuple(dict.fromkeys((*when.days, self.now.date())))
        return When(days) if len(days) > 1 else When()

    def _own(self, claim: Claim, dated: Token) -> When:
        """`we still have 420 from yesterday` may be either day's count."""
        assert dated.when is not None
        segment = claim.segment
        is_left = claim.statement.kinds == (Kind.COUNT,) and segment.has({*_PRESENT, Role.COUNT})
        is_from = dated.bound in (Role.FROM, Role.OF) and not segment.has({Role.STOCK, Role.WAS})
        is_open = (is_left and is_from) or dated.may_be_anothers
        return self.or_today(dated.when) if is_open else dated.when

    def _inherited(self, claim: Claim) -> When:
        segment, when = claim.segment, self._when
        if segment.has({Role.NOW}) or not when.days:
            return When()
        if claim.statement.kinds != (Kind.COUNT,):
            return when if self._is_sure or claim.inherits else self.or_today(when)
        if self._of_counts and (self._is_sure or claim.is_bare):
            return when
        if self._is_sure and not claim.joined_by and segment.roles <= _A_BALANCE:
            return when  # `yesterday used 40 left 460` is one line of a log
        if segment.has({Role.WAS}):
            return self.or_today(when)
        is_recent = (self.now.date() - min(when.days)).days <= 1
        is_present = segment.has(_PRESENT) and not (self._is_told_aside and self._is_sure)
        return When() if is_recent or is_present else self.or_today(when)

    def _is_past(self, claim: Claim, when: When) -> bool:
        """Whether the rest shows that a weekday or "tonight" is not one to come."""
        segment, kinds = claim.segment, claim.statement.kinds
        dated = segment.first({Role.DATE})
        if when.days == (self.now.date(),) and self.now.hour < _NOON:
            return False  # "tonight" has not begun, whatever the verb: Thai ones have no tense
        if dated and dated.bound in (Role.VIA, Role.TO) and not segment.has(HAPPENED | COUNTED):
            return False  # `120 t for Friday`
        leads = dated is None or segment.before(dated)
        is_ongoing = any(token.shade == "ongoing" for token in segment.all(MOVEMENTS))
        if is_ongoing and not (leads or segment.has({Role.WAS, Role.HAVE})):
            return False  # `we're spreading 40 t on Friday`
        if segment.has(HAPPENED | COUNTED | {Role.GOT, Role.WAS}) or claim.inherits:
            return True
        back = (self.now.date() - max(when.days)).days
        if Kind.COUNT in kinds:
            return leads and not segment.has({Role.HAVE})
        if Kind.RECEIPT in kinds:
            return leads and 0 < back <= _LONGEST_UNSAID_PAST
        return back > 0 or not segment.has({Role.HAVE})  # nobody announces a loss or sales
