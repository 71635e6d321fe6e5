"""Reads a date that is written out: `8/1/2570`, `10 Jan`, `2027. 01. 07.`"""

from contextlib import suppress
from datetime import date, timedelta

from bot.language.scanning.quantities import is_fraction
from bot.language.scanning.tokens import When
from bot.language.vocabulary.roles import HAPPENED, Role
from bot.language.vocabulary.words import Words

NEAR, _LATELY = timedelta(days=45), timedelta(days=14)

Read = tuple[When, int]
"""With the index after it. A date that does not exist gives a `When` without days."""


def read_calendar_date(words: Words, index: int, today: date) -> Read | None:
    return (
        _year_first(words, index, today)
        or _month_first(words, index, today)
        or _in_digits(words, index, today)
        or _with_month(words, index, today)
        or _in_words(words, index, today)
    )


def day_or_clock(words: Words, index: int, end: int, today: date) -> When | None:
    """`09.01` and `0901` read as times of day, but may be one of the last days."""
    digits = "".join(word.text for word in words[index:end]).replace(".", "")
    if len(digits) != 4 or not digits.isdigit() or words[end - 1].case == Role.CLOCK:
        return None
    first, second = int(digits[:2]), int(digits[2:])
    days = likeliest(today, [(first, second), (second, first)], None).days
    recent = tuple(day for day in days if today - _LATELY <= day < today)
    return When((*recent, today)) if recent else None


def year_of(words: Words, digits: str, today: date) -> int:
    """The nearer of the common year and that of the language's own era."""
    era: int = words.spelling.get("era", 0)
    years = [
        (today.year + ahead) // 100 * 100 * (len(digits) == 2) + int(digits) - ahead
        for ahead in (0, era)
    ]
    return min(years, key=lambda year: abs(year - today.year))


def _year_at(words: Words, index: int, today: date) -> int | None:
    """This year or one next to it, where no unit makes a quantity of it."""
    typed = words.at(index)
    is_dashed = typed.tight and words.at(index - 1).text == "-" == words.at(index - 3).text
    is_short = len(typed.text) == 2 and ("era" in words.spelling or is_dashed)
    if not typed.is_digits or not (len(typed.text) == 4 or is_short):
        return None
    year = year_of(words, typed.text, today)
    return year if abs(year - today.year) <= 1 and not words.match("units", index + 1) else None


def _year_first(words: Words, index: int, today: date) -> Read | None:
    """`2027-01-07`, `2027. 01. 07.`, `2027. január 7.`"""
    year, mark = words.at(index), words.at(index + 1)
    if not (year.is_digits and len(year.text) == 4 and mark.tight and mark.text in "-./"):
        return None
    if _year_at(words, index, today) and words.match("dates.months", index + 2):
        return _with_month(words, index + 2, today)
    month, again, day = (words.at(index + n) for n in (2, 3, 4))
    if again.text != mark.text or not all(n.is_digits and len(n.text) < 3 for n in (month, day)):
        return None
    when = likeliest(today, [(int(day.text), int(month.text))], year_of(words, year.text, today))
    return when, _past_dot(words, index + 5) if mark.text == "." else index + 5


def _month_first(words: Words, index: int, today: date) -> Read | None:
    """`01.09`, `1.9.` and `01. 09.`, if that is one of the last days and days are written so."""
    month, dot, day = (words.at(index + n) for n in range(3))
    if not (words.spelling.get("dot_after_day") and dot.text == "." and dot.tight):
        return None
    end = _past_dot(words, index + 3)
    is_marked = month.text[0] == "0" or (end > index + 3 and words.at(end).text != "")
    if not (is_marked and all(n.is_digits and len(n.text) < 3 for n in (month, day))):
        return None
    when = likeliest(today, [(int(day.text), int(month.text))], None)
    is_more = words.joined(index + 3, ".") or words.match("units", end) or day.case == Role.CLOCK
    is_recent = bool(when.days) and today - _LATELY <= when.days[0] <= today
    return (when, end) if is_recent and not is_more else None


def _in_digits(words: Words, index: int, today: date) -> Read | None:
    mark = words.at(index + 1).text
    if not words.at(index).is_digits or not words.joined(index + 1, "/-."):
        return None
    has_year = words.joined(index + 3, mark)
    end = index + (5 if has_year else 3)
    parts = [word.text for word in words[index:end:2]]
    if max(map(len, parts[:2])) > 2 or (has_year and len(parts[2]) not in (2, 4)):
        return None
    is_dotted = mark == "." and len(parts[0]) == len(parts[1]) == 2 and _past_dot(words, end) > end
    if not (has_year or _is_day_and_month(words, index, is_dotted)):
        return None
    first, second = int(parts[0]), int(parts[1])
    year = year_of(words, parts[2], today) if has_year else None
    is_day_first = words.spelling.get("day_first") and second <= 12 and (year or mark != ".")
    # Who writes `január 8.` may as well put the month first in `01/08`.
    is_day_first = is_day_first and (
        year or words.is_command or "dot_after_day" not in words.spelling
    )
    when = likeliest(today, [(first, second), (second, first)][: 1 if is_day_first else 2], year)
    is_recent = bool(when.days) and abs(when.days[0] - today) <= NEAR
    if has_year or (is_recent if mark != "/" else when.days):
        return when, _past_dot(words, end) if is_dotted else end
    return None


def _is_day_and_month(words: Words, index: int, is_dotted: bool) -> bool:
    """`8/1`, `08-01`, `8-1` and `01.08.`, but not `3/4`, `30-40` or `8.1`."""
    first, mark, second = (word.text for word in words[index : index + 3])
    if words.match("units", index + 3) and mark != "/":
        return False
    if mark == "-":
        return "0" in (first[0], second[0]) or int(first) > int(second)
    if mark == ".":
        before = words.role(index - 1)
        is_placed = words.at(index - 1).text in ("", "\n") or (before and before[0] is Role.ON)
        is_more = any(word.is_digits for word in words[index + 3 : index + 12])
        is_placed = is_placed or words.at(index + 3).text == ":"
        if is_placed and is_more and first[0] != "0" and second[0] == "0" and len(second) == 2:
            return True  # `on 10.01 we used 40`
        return "0" in (first[0], second[0]) and (is_dotted or words[index + 2].case == Role.DATE)
    heads = words.at(index - 1).text in ("", "\n") and words.at(index + 3).text in words.forms.names
    is_logged = heads and any(w.is_digits and not w.tight for w in words[index + 4 : index + 12])
    return words.is_command or is_logged or not is_fraction(words, index)


def _past_dot(words: Words, index: int) -> int:
    return index + (words.at(index).text == "." and words[index].tight)


def _with_month(words: Words, index: int, today: date) -> Read | None:
    """`10 Jan`, `10th of January 2027`, `Jan 10`."""
    if day := day_number(words, index):
        after = words.skip("dates.of", day[1]) or day[1]
        month = words.number("dates.months", after + (words.at(after).text == "-"))
        end = month[1] if month else 0
        if (
            words.at(after).text.isascii()
            and len(words.at(after).text) < 3
            and words.at(after).is_word
        ):
            return None
        before = words.role(index - 1)
        is_after_verb = before and before[0] in (Role.USE, Role.RECEIPT, Role.LOSS, Role.COUNT)
        if month and is_after_verb and day_number(words, end) and not _year_at(words, end, today):
            return When(), end + 1  # `used 10 Jan 11`: either number can be the day
    else:
        month = words.number("dates.months", index)
        day = day_number(words, month[1]) if month else None
        end = day[1] if day else 0
        role, is_dotted = words.role(index), words.at(index + 1).text == "."
        if len(words.at(index).text) < 3 and not is_dotted and words.at(index).text.isascii():
            return None  # a Roman numeral needs its dot
        if words.match("units", end) or (
            role and role[0] is Role.GLUE and not is_dotted
        ):  # `Jan 12 t`, `már 12`
            return None
        end = _past_dot(words, end) if words.spelling.get("dot_after_day") else end
    if not (day and month):
        return None
    year_at = words.skip("dates.year_sign", end) or end + (words.at(end).text in (",", "-"))
    year = _year_at(words, year_at, today)
    return likeliest(today, [(day[0], month[0] + 1)], year), year_at + 1 if year else end


def _in_words(words: Words, index: int, today: date) -> Read | None:
    """`on the ninth`: the last such day, though only the verb can tell that it is not the next."""
    if not (day := words.number("dates.day_words", index) or _before_a_clause(words, index)):
        return None
    month = today.month if day[0] <= today.day else (today.month - 2) % 12 + 1
    return When(likeliest(today, [(day[0], month)], None).days, tenseless=True), day[1]


def _before_a_clause(words: Words, index: int) -> tuple[int, int] | None:
    """`on the 3rd we used`, where no noun follows for it to number."""
    if not (words.match("dates.ordinal", index + 1) and (day := day_number(words, index))):
        return None
    before, following = words.role(index - 2), words.role(day[1])
    is_placed = before is not None and before[0] is Role.ON
    return day if is_placed and following and following[0] in (Role.GLUE, *HAPPENED) else None


def day_number(words: Words, index: int) -> tuple[int, int] | None:
    digits = words.at(index)
    if digits.is_word:
        return words.number("dates.day_words", index)
    if not digits.is_digits or len(digits.text) > 2 or not 1 <= int(digits.text) <= 31:
        return None
    if words.joined(index + 1, ".,:"):
        return None
    is_ordinal = words.at(index + 1).tight and words.skip("dates.ordinal", index + 1)
    return int(digits.text), is_ordinal or index + 1


def likeliest(today: date, days_and_months: list[tuple[int, int]], year: int | None) -> When:
    """The readings in the last weeks; else those in the next; else all that are past."""
    days = set()
    for day, month in days_and_months:
        for in_year in (today.year - 1, today.year, today.year + 1) if year is None else (year,):
            with suppress(ValueError):
                days.add(date(in_year, month, day))
    if today in days:
        return When((today,))
    recent = {day for day in days if today - NEAR <= day <= today}
    coming = {day for day in days if today < day <= today + NEAR}
    past = {day for day in days if day <= today and (year or (today - day).days < 365)}
    return When(tuple(sorted(recent or coming or past or days)))
