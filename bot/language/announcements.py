"""Reads the words after `/expect`. What is none of its own words is left over as the place."""

from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal

from bot.language.dates import may_be_month_first, month_of_range, read_ahead, read_length
from bot.language.keywords import KnownNames, ending_of, past_small_word
from bot.language.scanning.calendar import read_calendar_date, year_of
from bot.language.scanning.numbers import read_number
from bot.language.vocabulary.roles import Role
from bot.language.vocabulary.words import Words
from core.forecasting.expectations import TURNOUTS_A_DAY
from core.forecasting.history import EXPECTATION_KINDS, ExpectationKind
from core.stock.conversion import TURNOUTS

_LATELY, _YEARS_AHEAD = timedelta(days=45), 50


@dataclass
class Announcement:
    kind: ExpectationKind | None = None
    place: str = ""
    days: list[date] = field(default_factory=list)
    length: int | None = None  # in days
    turnouts: Decimal | None = None
    is_daily: bool = False  # the turnouts are those of each day
    winter_types: str = ""
    bad_date: str = ""


def read_announcement(
    text: str, today: date, names: list[str], language: str = "en"
) -> Announcement:
    """`names` are those of sites and regions."""
    places, said = KnownNames(names), Announcement()
    words = places.words(text, language)
    reader, index, left = _Reader(words, today, said, language), 0, list[tuple[int, int, bool]]()
    while index < len(words):
        named = places.at(words, index) if said.kind or index else None
        if named and not said.place:
            said.place, index = named
        elif end := reader.read(index):
            index = end
        else:
            start = words.at(index - 1).end if left and left[-1][1] == words[index - 1].end else 0
            left.append((start or words[index].start, words[index].end, bool(start)))
            index += 1
    rest = "".join(" " * (not joins) + words.cleaned[start:end] for start, end, joins in left)
    said.place = f"{said.place}{rest}".strip()
    if reader.has_only_an_end and len(said.days) == 1 and said.length is None:
        said.days.insert(0, min(today, said.days[0]))
    return said


@dataclass
class _Reader:
    """Each method takes what starts at an index, and returns the index after it, or 0."""

    words: Words
    today: date
    said: Announcement
    language: str
    has_only_an_end: bool = False  # `until Friday`
    _month: tuple[int, int] | None = None
    _after_until: int = -1

    def read(self, index: int) -> int:
        return (
            self._kind(index)
            or self._daily(index)
            or self._turnouts(index)
            or self._day(index)
            or self._length(index)
            or self._winter_types(index)
            or self._small_word(index)
        )

    def _kind(self, index: int) -> int:
        """The longest phrase holds: `price drop` is no `price`."""
        end, kind = max((self.words.skip(f"expect.{k}", index), k) for k in EXPECTATION_KINDS)
        if not end or self.said.kind:
            return 0
        self.said.kind = kind
        return end

    def _turnouts(self, index: int) -> int:
        found = read_number(self.words, index)
        if found is None or not found[0] or found[0][-1] >= 10**6 or self.said.turnouts is not None:
            return 0
        unit = self.words.match("units", found[1])
        end = unit[1] if unit and unit[0] == TURNOUTS else 0
        if end := end or self.words.skip("expect.turnouts", found[1]):
            self.said.turnouts = found[0][-1]
        return end

    def _length(self, index: int) -> int:
        if found := read_length(self.words, index):
            self.said.length = found[0]
        return found[1] if found else 0

    def _small_word(self, index: int) -> int:
        end = past_small_word(self.words, index)
        if index == self._after_until or self.words.skip("expect.until", index):
            self._after_until = end
        return end or self.words.skip("expect.place", index)

    def _daily(self, index: int) -> int:
        end = self.words.skip("expect.daily", index)
        self.said.is_daily |= bool(end)
        return end

    def _day(self, index: int) -> int:
        days, is_first = self.said.days, not self.said.days
        if not (end := self._date(index) or self._weekday_and_date(index)):
            found = read_ahead(self.words, index, self.today, days[-1] if days else self.today)
            if found is None:
                return 0
            days += found[0]
            end = found[1]
            self.said.bad_date = self.said.bad_date if found[0] else self._typed(index, end)
        if is_first:
            last_word = self._typed(index, end).split()[-1]
            has_ending = bool(ending_of("until_endings", last_word, self.language))
            self.has_only_an_end = index == self._after_until or has_ending
        return end

    def _weekday_and_date(self, index: int) -> int:
        """`Fri 12 Feb`. Where the two disagree, either may be the slip."""
        words, days = self.words, self.said.days
        weekday = words.number("dates.weekdays", index) or words.number(
            "dates.short_weekdays", index
        )
        if weekday is None or not (end := self._date(weekday[1])):
            return 0
        if days and days[-1].weekday() != weekday[0]:
            self.said.bad_date = self._typed(index, end)
        return end

    def _typed(self, index: int, end: int) -> str:
        return self.words.cleaned[self.words[index].start : self.words[:end][-1].end]

    def _date(self, index: int) -> int:
        at = self.words.at
        if len(at(index).text) == 4 and (
            found := read_calendar_date(self.words, index, self.today)
        ):
            days = found[0].days  # `2027. január 20.`
            self._take(self._typed(index, found[1]), [[d.year, d.month, d.day] for d in days])
            return found[1]
        is_range = month_of_range(self.words, index + 1)
        if at(index).is_digits and self.words.joined(index + 1, "-/.") and not is_range:
            has_year = self.words.joined(index + 3, at(index + 1).text)
            parts = [lexeme.text for lexeme in self.words[index : index + 3 + 2 * has_year : 2]]
            self._take(at(index + 1).text.join(parts), self._in_digits(index, parts))
            return index + 3 + 2 * has_year
        after_day = self.words.skip("dates.ordinal", index + 1) or index + 1
        after_of = self.words.skip("dates.of", after_day) or after_day
        if at(index).is_digits and (month := self.words.number("dates.months", after_of)):
            day, end = at(index).text, month[1]
        elif at(index).is_digits and (month := month_of_range(self.words, after_day)):
            day, end = at(index).text, after_day
        elif (month := self.words.number("dates.months", index)) and at(month[1]).is_digits:
            day, end = at(month[1]).text, month[1] + 1
            self._month = month
        elif at(index).is_digits and self._month and self._ends_a_range(index):
            day, end, month = at(index).text, index + 1, self._month  # `január 20-tól 22-ig`
        else:
            return 0
        years = [self.today.year + n for n in (-1, 0, 1)]
        year_at = self.words.skip("dates.year_sign", end) or end
        if year := self._year(year_at):
            years, end = [year], year_at + 1
        self._take(self._typed(index, end), [[year, month[0] + 1, int(day[:5])] for year in years])
        return end

    def _ends_a_range(self, index: int) -> bool:
        return self.words[index].case in (Role.DATE, Role.TO) or self.words.joined(index - 1, "-")

    def _year(self, index: int) -> int | None:
        """The 2027 of `20 Jan 2027`, which is too large for any other figure here."""
        words, digits = self.words, self.words.at(index).text
        is_short = len(digits) == 2 and "era" in words.spelling and not read_length(words, index)
        if not words.at(index).is_digits or words.joined(index + 1, "-/"):
            return None
        year = year_of(words, digits, self.today) if is_short or len(digits) == 4 else 0
        is_of_the_era = is_short and year % 100 != int(digits) and abs(year - self.today.year) < 2
        return year if is_of_the_era or len(digits) == 4 else None

    def _in_digits(self, index: int, parts: list[str]) -> list[list[int]]:
        """Year, month and day. Only a language that puts the day first can be sure of `2/3`."""
        numbers = [int(part[:5]) for part in parts]
        if len(parts[0]) == 4:
            return [numbers] * (len(parts) == 3)
        if not self.words.spelling.get("day_first"):
            return []
        if self.words.spelling.get("dot_after_day") and may_be_month_first(self.words, index):
            if numbers[0] != numbers[1] and max(numbers) <= 12:
                return []
            numbers.sort(reverse=True)
        years = [self.today.year + n for n in (-1, 0, 1)]
        if parts[2:]:
            years = [year_of(self.words, parts[2][:4], self.today)]
        return [[year, numbers[1], numbers[0]] for year in years]

    def _take(self, typed: str, readings: list[list[int]]) -> None:
        """The first reading that is not long past."""
        for year, month, day in (r for r in readings if r[0] <= self.today.year + _YEARS_AHEAD):
            with suppress(ValueError):
                if date(year, month, day) >= self.today - _LATELY or len(readings) == 1:
                    self.said.days.append(date(year, month, day))
                    return
        self.said.bad_date = typed

    def _winter_types(self, index: int) -> int:
        """`C D E` or `CDE`."""
        letters = self.words[index].spelt.upper()
        if not self.said.kind or not set(letters) <= set(TURNOUTS_A_DAY) or self._is_a_word(index):
            return 0
        self.said.winter_types += letters
        return index + 1

    def _is_a_word(self, index: int) -> bool:
        """`a` and `de` are words, unless they stand out as capitals or in a row of letters."""
        end, typed = past_small_word(self.words, index), self._typed(index, index + 1)
        if end != index + 1:
            return end > 0
        if end == len(self.words) or (typed.isupper() and not self.words.cleaned.isupper()):
            return False
        beside = (self._typed(n, n + 1) for n in (index - 1, end) if n >= 0)
        return len(typed) > 1 or not any(
            other.upper() in TURNOUTS_A_DAY and other.isupper() == typed.isupper()
            for other in beside
        )
