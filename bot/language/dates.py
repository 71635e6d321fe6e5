"""Reads days, months and clock times, however they are given."""

import re
from datetime import date, time, timedelta

from bot.language.keywords import ending_of, leading, meaning_of, past_small_word
from bot.language.lexemes import clean
from bot.language.scanning.calendar import (
    NEAR,
    Read,
    day_number,
    likeliest,
    read_calendar_date,
    year_of,
)
from bot.language.scanning.tokens import When
from bot.language.scanning.weekdays import read_weekday
from bot.language.vocabulary.roles import Role
from bot.language.vocabulary.words import Words

_NUMBERED_MONTH = re.compile(
    r"(?P<year>\d{4})(?:[-/]|\. ?)(?P<month>\d\d?)\.?|(?P<m>\d\d?)[-/.](?P<y>\d{4}|\d\d)"
)
_SHORT_YEARS_BACK = 10
_WEEKDAYS = ("dates.weekdays", "dates.short_weekdays", "dates.day_of_weekday")
_BEFORE_A_DAY = ("expect.since", "expect.until", "expect.before_day_number")
_WEEK_SIGNS = ("next_week", "next", "coming")

Ahead = tuple[list[date], int]
"""A day, or a weekend's two, and the index after it. No day where the words could mean two."""


class NoMonthError(ValueError):
    """It is written like a month, and is none."""


def day_ahead(text: str, today: date, language: str = "en") -> date | None:
    """The day from today on that the whole text names, unless it could be two.

    It is a last day or a due day: `until Friday` is one, and `from Friday` is none.
    """
    words, index = Words(clean(text).strip(" !"), language, is_command=True), 0
    if any(ending_of("since_endings", word, language) for word in words.cleaned.split()):
        return None
    while not (found := read_ahead(words, index, today, today) or _dated(words, index, today)):
        if words.skip("expect.since", index) or not (index := past_small_word(words, index)):
            return None
    days, end = found
    while end and end < len(words):
        end = past_small_word(words, end)
    return days[0] if end and len(days) == 1 else None


def read_ahead(words: Words, index: int, today: date, since: date) -> Ahead | None:
    """`tomorrow`, `in 3 days`, `next Tuesday`, `the 20th`: the first such day from `since` on."""
    if near := words.number("expect.days_ahead", index):
        return [today + timedelta(near[0])], near[1]
    ahead = words.skip("expect.days_from_now", index)
    length = read_length(words, ahead or index)
    if length and ((later := words.skip("expect.days_later", length[1])) or ahead):
        return [today + timedelta(length[0])], later or length[1]
    return _weekday_ahead(words, index, today, since) or _numbered_day_ahead(words, index, since)


def read_length(words: Words, index: int) -> tuple[int, int] | None:
    """The days in `3 days`, `two weeks` or `a week`, and the index after it."""
    if end := words.skip("expect.one_week", index):
        return 7, end
    number, typed = words.number("numbers.words", index), words.at(index)
    if typed.is_digits and len(typed.text) < 5:
        number = int(typed.text), index + 1
    for name, days in (("expect.days", 1), ("expect.weeks", 7)):
        if number and (end := words.skip(name, number[1])):
            return number[0] * days, end
    return None


def _weekday_ahead(words: Words, index: int, today: date, since: date) -> Ahead | None:
    """Said on a Wednesday, "next Tuesday" is one day, and "next Friday" can be two."""
    monday = today + timedelta(7 - today.weekday())
    if end := words.skip("expect.next_weekend", index):
        return [monday + timedelta(5), monday + timedelta(6)], end
    if one_word := words.number("expect.next_weekdays", index):
        return [monday + timedelta(one_word[0])], one_word[1]
    sign, start = _week_sign(words, index)
    weekend = words.skip("expect.weekend", start)
    found = (5, weekend) if weekend else words.number("dates.weekdays", start)
    found = found or words.number("dates.short_weekdays", start)
    if found is None:
        return ([], start) if sign == "next_week" else None
    weekday, end = found
    if not sign:
        sign, end = _week_sign(words, end)
    after = words.skip("dates.day_of_weekday", end) or words.skip("dates.day_sign", end) or end
    dated = _dated(words, after, today) or _numbered_day_ahead(words, after, since)
    if dated and not weekend:  # `Fri 12 Feb`
        return [day for day in dated[0] if day.weekday() == weekday], dated[1]
    since = max(since, today + timedelta(bool(sign)))
    day = since + timedelta((weekday - since.weekday()) % 7)
    in_next_week = monday + timedelta(weekday)
    if sign == "next" and day != in_next_week:
        return [], end
    day = in_next_week if sign == "next_week" else day
    if weekend and not sign and today.weekday() == 6:
        return [today, today], end
    return [day, day + timedelta(1)] if weekend else [day], end


def _week_sign(words: Words, index: int) -> tuple[str, int]:
    end, sign = max((words.skip(f"expect.{sign}", index), sign) for sign in _WEEK_SIGNS)
    return (sign, words.skip("expect.on_day", end) or end) if end else ("", index)


def _numbered_day_ahead(words: Words, index: int, since: date) -> Ahead | None:
    """`the 20th`, `le 20`, `20-án` or the 15 of `Friday 15`, where no month or unit follows."""
    start = words.skip("dates.day_sign", index) or index
    day = day_number(words, start)
    if day is None or read_length(words, start):
        return None
    number, end = day
    if words.match("units", end) or words.match("expect.turnouts", end):
        return None
    after = words.skip("dates.of", end) or end
    if words.match("dates.months", after) or words.joined(end, "-/") or month_of_range(words, end):
        return None
    is_marked = start > index or end > start + 1 or words[start].case not in ("", Role.REFERENCE)
    if not (is_marked or _follows(words, index, *_WEEKDAYS, *_BEFORE_A_DAY)):
        return None
    days = (since + timedelta(n) for n in range(62))
    return [next(day for day in days if day.day == number)], end


def _follows(words: Words, index: int, *lists: str) -> bool:
    return any(words.skip(name, n) == index for name in lists for n in range(index)[-4:])


def month_of_range(words: Words, index: int) -> tuple[int, int] | None:
    """After the 12 of `12 to 14 Feb`."""
    last = past_small_word(words, index) if words.at(index).text not in ",.:" else 0
    last = last and (words.skip("dates.day_sign", last) or last)
    if not (last and words.at(last).is_digits):
        return None
    return words.number("dates.months", words.skip("dates.ordinal", last + 1) or last + 1)


def may_be_month_first(words: Words, index: int) -> bool:
    """`02.03.` without a year, which in Hungarian is the third of February."""
    return words.joined(index + 1, ".") and not words.joined(index + 3, ".")


def _dated(words: Words, index: int, today: date) -> Ahead | None:
    """Seen from three months on, the days to come are the recent ones."""
    start = words.skip("dates.day_sign", index) or index
    found = read_calendar_date(words, start, today + 2 * NEAR)
    found = found or read_calendar_date(words, start, today + NEAR)  # `20.01.` must be near
    if found is None:
        return None
    numbers = [int(word.text[:4]) for word in words[start : found[1]] if word.is_digits][:2]
    is_swappable = len(set(numbers)) == 2 and max(numbers) <= 12
    is_day_first = words.spelling.get("day_first") and not may_be_month_first(words, start)
    if is_swappable and not (is_day_first or _follows(words, index, *_WEEKDAYS)):
        return [], found[1]
    return [day for day in found[0].days if day >= today], found[1]


def month_named(text: str, today: date, language: str = "en") -> date | None:
    """The first day of the month that the whole text names. Without a year, the latest such."""
    back = meaning_of("months_back", text, language)
    text = leading("before_month", text, language)[1]
    if back := back or meaning_of("months_back", text, language):
        year, month = divmod(today.year * 12 + today.month - 1 - int(back), 12)
        return date(year, month + 1, 1)
    words = Words(clean(text), language, is_command=True)
    if typed := _NUMBERED_MONTH.fullmatch(words.cleaned):
        month, digits = int(typed["month"] or typed["m"]), typed["year"] or typed["y"]
        if not (1 <= month <= 12 and (known := _year_of_month(words, digits, today))):
            raise NoMonthError(text)
        return date(known, month, 1)
    start = 1 + (words.at(1).text == ".") if len(words.at(0).text) == 4 else 0
    start *= words.at(0).is_digits  # `2027. január`
    named = words.number("dates.months", start)
    if named is None or (len(words[start].text) < 3 and words[start].text.isascii() and not start):
        return None  # a Roman numeral needs its year
    month, end = named[0] + 1, named[1] + (words.at(named[1]).text == ".")
    if end == len(words) and not start:
        return date(today.year - (month > today.month), month, 1)
    at = 0 if start else words.skip("dates.year_sign", end) or end
    is_whole = words.at(at).is_digits and (end if start else at + 1) == len(words)
    known = _year_of_month(words, words[at].text, today) if is_whole else None
    return date(known, month, 1) if known else None


def _year_of_month(words: Words, digits: str, today: date) -> int | None:
    """Two digits must give a recent one: in `May 95`, they are a petrol's."""
    year = year_of(words, digits, today) if len(digits) in (2, 4) else 0
    if len(digits) == 2:
        return year if today.year - _SHORT_YEARS_BACK <= year <= today.year + 1 else None
    return year if 1970 < year < 3000 else None


def read_date(words: Words, index: int, today: date) -> Read | None:
    for reader in (read_calendar_date, read_weekday, _days_ago, _day_of_the_month):
        if found := reader(words, index, today):
            return found
    return None


def read_clock(words: Words, index: int) -> Read | None:
    """`06:15`, `6h30`, `6 am`, `06.15`, `0615`, `6-kor`."""
    first = words.at(index)
    if start := words.skip("dates.before_hour", index):  # `half five`, `kwart over 6`
        told = day_number(words, start) or words.number("numbers.words", start)
        is_hour = told and told[0] <= 12 and not words.match("units", told[1])
        return (When(clock=time(told[0])), told[1]) if told and is_hour else None
    if (told := words.number("numbers.words", index)) and words.skip("dates.hour", told[1]):
        return When(clock=time(told[0])), words.skip("dates.hour", told[1])
    if not first.is_digits or len(first.text) > 4:
        return None
    hour, minute, end = int(first.text), 0, index + 1
    is_clock = first.text.startswith("0") and len(first.text) == 4
    if is_clock:
        hour, minute = divmod(hour, 100)
    elif words.joined(end, ":.hu") and len(words[end + 1].text) == 2:
        is_clock = words[end].text != "." or (first.text[0] == "0" and len(first.text) == 2)
        minute, end = int(words[end + 1].text), end + 2
        end += 2 * words.joined(end, ":")
    for name, shift in (("dates.am", 0), ("dates.pm", 12)):
        if hour <= 12 and (after := words.skip(name, end)):
            hour, end, is_clock = hour % 12 + shift, after, True
    if after := words.skip("dates.hour", end):
        end, is_clock = after, True
        if not minute and _is_minutes(words, end):
            minute, end = int(words[end].text), end + 1
    is_clock |= words[end - 1].case == Role.CLOCK
    return (When(clock=time(hour, minute)), end) if is_clock and hour < 24 and minute < 60 else None


def _is_minutes(words: Words, index: int) -> bool:
    """`6 uur 20` at the end of a message that has told its figure before."""
    typed = words.at(index).text
    is_last = not any(word.is_word or word.is_digits for word in words[index + 1 :])
    is_told = any(words.match("units", at) for at in range(index - 2))
    return len(typed) == 2 and typed.isdigit() and int(typed) < 60 and is_last and is_told


def _days_ago(words: Words, index: int, today: date) -> Read | None:
    """`2 days ago`, `il y a 2 jours`."""
    start = words.skip("dates.ago_before", index)
    number = day_number(words, start or index) or words.number("numbers.words", start or index)
    end = number and words.skip("expect.days" if start else "dates.days_ago", number[1])
    return (When((today - timedelta(number[0]),)), end) if number and end else None


def _day_of_the_month(words: Words, index: int, today: date) -> Read | None:
    """`the 10th`, `le 10` and `10-én`, but not `2nd load`."""
    start = words.skip("dates.day_sign", index) or index
    if start > index and (dated := read_calendar_date(words, start, today)):
        return dated
    day = day_number(words, start)
    if day is None or words.match("units", day[1]):
        return None
    is_ordinal = day[1] > start + 1
    if not (is_ordinal or start > index or words[start].case == Role.DATE):
        return None
    if is_ordinal and day[0] < 5 and words.at(day[1]).is_word:
        return None
    month = today.month if day[0] <= today.day else (today.month - 2) % 12 + 1
    days = likeliest(today, [(day[0], month)], None).days
    return When(days, tenseless=not 0 <= today.day - day[0] <= 2), day[1]
