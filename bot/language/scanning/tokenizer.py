"""Gives every word of a message to exactly one token."""

from collections.abc import Mapping
from datetime import date, time, timedelta

from bot.language.dates import read_clock, read_date
from bot.language.names import Names
from bot.language.scanning.calendar import day_or_clock
from bot.language.scanning.figures import Figures
from bot.language.scanning.quantities import read_unit
from bot.language.scanning.things import Step, Things
from bot.language.scanning.tokens import Token, When
from bot.language.scanning.unknown import may_be_a_day, may_be_a_product, slipped_roles
from bot.language.vocabulary.roles import (
    MOVEMENTS,
    NOMINAL,
    PREPOSITIONS,
    TWO_SENSES,
    VERBS,
    Role,
)
from bot.language.vocabulary.words import Words
from core.stock.ledger import Kind
from core.terms.names import name_key

_BREAKS = ",;.!?\n()[]|/"
_SILENT = "-*•·\"“”'«»→…"
_DAYS_BACK = {Role.TODAY: 0, Role.YESTERDAY: 1, Role.DAY_BEFORE: 2}
_MAY_BE_NAMES = (NOMINAL - VERBS) | {Role.WARY, Role.ADJECTIVE, Role.EVENT}
_LEARNABLE = TWO_SENSES | {Role.UNKNOWN, Role.EVENT, Role.SPOILT, Role.CHANGED}
_LEARNABLE |= {Role.DID, Role.GAVE_US}
_LEARNT = {Kind.COUNT: Role.COUNT, Kind.RECEIPT: Role.RECEIPT, Kind.USE: Role.USE}
_LEARNT |= {Kind.LOSS: Role.LOSS}
_OPEN_A_TIME = frozenset(
    f"dates.{name}"
    for name in (
        "weekdays",
        "short_weekdays",
        "last",
        "last_week",
        "months",
        "day_sign",
        "day_words",
        "days_on",
    )
) | {"dates.ago_before", "dates.before_hour", "numbers.words"}
_NOON = 12
_LONGEST_LEARNT = 4  # words


def tokenize(
    words: Words, names: Names, today: date, site_words: Mapping[str, Kind]
) -> list[Token]:
    return _Tokenizer(words, names, today, site_words).run()


def _is_an_initial(words: Words, index: int) -> bool:
    """A sign that only looks like a unit: `m/housing`, `t.ház`, and an opening quotation mark."""
    mark, following = words.at(index + 1), words.at(index + 2)
    is_joined = mark.tight and mark.text in "./" and following.tight and following.is_word
    return words[index].text == '"' or (is_joined and words[index].text in ("m", "t", "l"))


class _Tokenizer:
    def __init__(
        self, words: Words, names: Names, today: date, site_words: Mapping[str, Kind]
    ) -> None:
        self._words, self._names, self._today, self._site_words = words, names, today, site_words
        self._things = Things(words, names, today)
        self._step = self._things.step
        self._tokens: list[Token] = []
        self._figures = Figures(self._things, self._tokens)

    def run(self) -> list[Token]:
        index = 0
        while index < len(self._words):
            token, end = (
                self._list_number(index)
                or self._figures.name(index)
                or self._time(index)
                or self._figures.quantity(index)
                or self._keyword(index)
                or self._mark(index)
                or self._loose(index)
            )
            index = self._add(*(self._learnt(token, index, end) or (token, end)), index)
        return self._tokens

    def _add(self, token: Token, end: int, index: int) -> int:
        """An ending or a postposition becomes a preposition before its word."""
        if self._words.is_gap(index):
            self._tokens.append(Token(Role.GAP, token.start, token.start))
        token.is_learnable = token.role in _LEARNABLE and self._words[index].is_word
        case = self._words[end - 1].case
        if token.role is not Role.BREAK and (behind := self._words.match("postpositions", end)):
            (case, end), token.end = behind, self._words[behind[1] - 1].end
        if token.when and case in (Role.FROM, Role.TO) and token.when.days and token.when.tenseless:
            token.role = Role.PERIOD  # `péntektől`, `hétfőig`
        is_marked = token.role in (Role.DATE, Role.CLOCK, Role.GLUE) and case != Role.SINCE
        if case in (*PREPOSITIONS, Role.AFTER, Role.SINCE) and not is_marked:
            self._tokens.append(Token(Role(case), token.start, token.start))
        self._tokens.append(token)
        return end

    def _learnt(self, token: Token, index: int, end: int) -> Step | None:
        """What a site has settled is a verb there. It never overrides a word with one sense."""
        for last in range(min(index + _LONGEST_LEARNT, len(self._words)), end - 1, -1):
            if not self._site_words or token.role not in _LEARNABLE:
                break
            typed = self._words.cleaned[token.start : self._words[last - 1].end]
            if (kind := self._site_words.get(name_key(typed))) in _LEARNT:
                step = self._step(_LEARNT[kind], index, last)
                step[0].is_taught = True
                return step
        return None

    def _list_number(self, index: int) -> Step | None:
        """`2. diesel 8200`."""
        at = self._words.at
        starts_line = at(index - 1).text in ("", "\n")
        is_ordinal = len(at(index).text) == 1 and at(index).is_digits and at(index + 1).text in ".)"
        if not (starts_line and is_ordinal and at(index + 1).tight and at(index + 2).is_word):
            return None
        role = self._words.role(index + 2)
        if role and role[0] is Role.VESSEL and self._words.spelling.get("dot_after_day"):
            return self._things.named_by(index, index + 2)  # `1. tartály` is the first tank
        return self._step(Role.GLUE, index, index + 2)

    def _time(self, index: int) -> Step | None:
        if not self._words.may_open(_OPEN_A_TIME, index):
            return None
        found = read_date(self._words, index, self._today) or read_clock(self._words, index)
        if found is None or self._words.skip("roles", index) > found[1]:
            return self._day_from_the_last(index)
        when, end = found
        if when.clock and not when.days:
            when = day_or_clock(self._words, index, end, self._today) or self._hour(
                when.clock, index
            )
            end = self._words.skip("numbers.and_a_half", end) or end
        elif self._may_be_an_ordinal(index, end):
            when = When((*when.days, self._today))
        role = Role.DATE if when.days else Role.CLOCK if when.clock else Role.WARY
        verb = self._words.role(end)
        is_alone = end == index + 1 and not (verb and verb[0] in MOVEMENTS)
        if is_alone and may_be_a_product(self._words, index, self._names):
            later = range(end, len(self._words))  # `Sat 35, Sun 27`
            is_listed = any(self._words.match("dates.short_weekdays", at) for at in later)
            role = role if is_listed else Role.WARY
        token, _ = self._step(role, index, end)
        token.when = when
        return token, end

    def _day_from_the_last(self, index: int) -> Step | None:
        """`the next day`, counted from the day that was named before it."""
        found = self._words.number("dates.days_on", index)
        if found is None or self._words.skip("roles", index) > found[1]:
            return None
        token, end = self._step(Role.PERIOD, index, found[1])
        last = next((t.when for t in self._tokens[::-1] if t.when and t.when.days), None)
        if last and not (last.days[1:] or last.clock):
            token.role, token.when = Role.DATE, When((last.days[0] + timedelta(found[0]),))
        return token, end

    def _hour(self, clock: time, index: int) -> When:
        """No verb of a script without spaces has a tense, to show that the hour is past."""
        if self._words.skip("dates.pm_before", index) and clock.hour < _NOON:
            clock = clock.replace(hour=clock.hour + _NOON)
        return When(clock=clock, tenseless=self._words.unspaced is not None)

    def _may_be_an_ordinal(self, index: int, end: int) -> bool:
        """`5th load`, `on the sixth run`."""
        words = self._words
        is_ordinal = words.match("dates.ordinal", end - 1) and words[end - 2].is_digits
        if not (is_ordinal or words.skip("dates.day_words", index) == end):
            return False
        noun = words.role(end)
        return bool(words.match("units", end) or (noun and noun[0] in (Role.CARRIER, Role.ROAD)))

    def _keyword(self, index: int) -> Step | None:
        words = self._words
        found, unit = words.role(index), read_unit(words, index, self._names)
        if unit and not (found and found[1] >= unit[1]) and not _is_an_initial(words, index):
            token, end = self._step(Role.UNIT, index, unit[1])
            token.mark = unit[0]
            return token, end
        is_short = len(words[index].text) <= 2 and words[index].is_word
        if found is None or (is_short and self._things.past_code(index + 1) > found[1]):
            return None  # the A46
        role, end = found
        if role in _MAY_BE_NAMES:
            name = self._names.loosely(
                words,
                index,
                typos=role is Role.GOODS or (role is Role.SORT and len(words[index].text) > 6),
            )
            if name and name.end >= end and name.role is Role.PRODUCT:
                return self._figures.named(index, name, loose=True)
        if role in MOVEMENTS and end == index + 1 and may_be_a_product(words, index, self._names):
            role = Role.WARY
        return self._with_meaning(role, index, end)

    def _with_meaning(self, role: Role, index: int, end: int) -> Step:
        words = self._words
        found = words.match("words.shades", index)
        shade = found[0] if found and found[1] == end else ""
        is_stock = bool(self._tokens) and self._tokens[-1].role is Role.PRODUCT  # `clip inv 5400`
        is_label = shade == "label" and not (is_stock and self._things.has_no_other_number(end))
        if step := self._things.numbered(Role.LABEL if is_label else role, index, end):
            step[0].shade = shade
            if shade == "goods_in":  # `GRN 5521` is written for nothing but a receipt
                step[0].role = Role.RECEIPT_NOUN
            return step
        plain = {Role.ORDER: Role.ORDERED, Role.ORDER_SIGN: Role.GLUE}
        token, _ = self._step(plain.get(role, role), index, end)
        if when := self._day(role):
            token.role, token.when = Role.DATE, when
        token.shade = shade
        if (times := words.number("words.so_many_times", index)) and times[1] == end:
            token.times = times[0]
        if token.shade == "dry" and not self._names.has_liquids:
            token.role = Role.REMARK  # salt that is dry is still there
        if role is Role.SORT and (fuel := words.match("words.fuels", index)):
            token.names = self._names.products_with(fuel[0], words[index].text)
        return token, end

    def _day(self, role: Role) -> When | None:
        today = self._today
        if role in _DAYS_BACK:
            return When((today - timedelta(_DAYS_BACK[role]),), is_today=role is Role.TODAY)
        if role is Role.WEEKEND:
            days = (today - timedelta((today.weekday() - day) % 7) for day in (5, 6))
            return When(tuple(sorted(days)), tenseless=True)
        if role is Role.LAST_NIGHT:
            return When((today,), time.min, is_today=True)
        return When((today,), tenseless=True) if role is Role.TONIGHT else None

    def _mark(self, index: int) -> Step | None:
        text = self._words[index].text
        if text in _BREAKS:
            token, end = self._step(Role.BREAK, index, index + 1)
            token.mark = text
            return token, end
        is_moved = bool(self._tokens) and self._tokens[-1].role in MOVEMENTS
        if text == "→" and is_moved and any(token.quantity for token in self._tokens[-3:]):
            return self._step(Role.NOW, index, index + 1)  # `600 received → 5600`
        if text == ":" or text in _SILENT:
            return self._step(Role.COLON if text == ":" else Role.GLUE, index, index + 1)
        if self._words.skip("numbers.times", index) and self._figures.is_by_a_product(index):
            return self._step(Role.GLUE, index, index + 1)
        return self._step(Role.AND, index, index + 1) if text == "+" else None

    def _loose(self, index: int) -> Step:
        """A typo or part of a name, where it fits one thing only. Else an unknown word or code."""
        words = self._words
        name, meant = self._names.loosely(words, index), slipped_roles(words, index)
        if name and (not meant or name.end > index + 1):
            return self._figures.named(index, name, loose=True)
        if len(meant) == 1 and not name:
            token, end = self._with_meaning(meant.pop(), index, index + 1)
            token.loose = True
            return token, end
        if coded := self._things.coded(index):
            return coded
        if after := words.skip("words.periods", index):
            return self._step(Role.PERIOD, index, after)
        if after := words.skip("words.measures", index):
            return self._step(Role.THING, index, after)
        if after := words.skip("dates.months", index):
            return self._step(Role.PERIOD, index, after)
        if may_be_a_day(words, index):
            return self._step(Role.PERIOD, index, index + 1)
        return self._figures.unknown(index, self._things.past_code(index + 1))
