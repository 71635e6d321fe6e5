"""Reads a weekday as the last such day: `Friday`, `last Mon`, `Friday the 8th`."""

from datetime import date, timedelta

from bot.language.scanning.calendar import Read, day_number, likeliest, read_calendar_date
from bot.language.scanning.tokens import When
from bot.language.vocabulary.roles import MOVING, PREPOSITIONS, THINGS, VERBS, Role
from bot.language.vocabulary.words import Words

_NOUNS = (Role.REMARK, Role.PERSON, Role.THING, Role.MEASURE, Role.ROAD)
_BEFORE_A_NOUN = {Role.GLUE, Role.GREETING, Role.AND, Role.THEN, Role.ADJECTIVE, Role.REMARK}
_BEFORE_A_NOUN |= PREPOSITIONS - {Role.ON}
_CLAUSE_ENDS = ("", "\n", ",", ";", ".", "!", "?", ")")
_REACH = 12  # words


def read_weekday(words: Words, index: int, today: date) -> Read | None:
    start = max(words.skip("dates.last", index), words.skip("dates.last_week", index)) or index
    short = words.number("dates.short_weekdays", start)
    found = words.number("dates.weekdays", start) or short
    if found is None or (found is short and not _is_short_weekday(words, start, found[1])):
        return None
    weekday, end = found
    sign = words.skip("dates.day_sign", end) or words.skip("dates.day_of_weekday", end)
    dated = read_calendar_date(words, sign or end, today)
    if not dated and (day := day_number(words, sign or end)) and not words.match("units", day[1]):
        named = likeliest(today, [(day[0], today.month)], None)  # `Friday the 8th`
        fits = named.days[:1] == (_last(today, weekday),) and _is_its_number(words, sign or end)
        dated = (named, day[1]) if sign or fits else None
    if dated:
        return When(tuple(d for d in dated[0].days if d.weekday() == weekday)), dated[1]
    back, monday = (today.weekday() - weekday) % 7, today - timedelta(today.weekday())
    if words.skip("dates.last_week", index) or words.skip("dates.of_last_week", end):
        return When((monday + timedelta(weekday - 7),)), words.skip(
            "dates.of_last_week", end
        ) or end
    after = words.skip("dates.last_behind", end)
    if start > index or after:  # said on a Tuesday, "last Monday" is hardly yesterday
        backs = (1, 8) if back == 1 else (back or 7,)
        return When(tuple(today - timedelta(n) for n in backs)), after or end
    # An abbreviated day at the head of a line is the date of a log's entry.
    is_logged = found is short and words.at(index - 1).text in ("", "\n")
    return When((today - timedelta(back),), tenseless=bool(back) and not is_logged), end


def _last(today: date, weekday: int) -> date:
    return today - timedelta((today.weekday() - weekday) % 7)


def _is_its_number(words: Words, index: int) -> bool:
    """The 9 of `Saturday 9 salt 420`, unlike those of `Saturday 9 clips` and `Saturday 9 430 L`."""
    following = words.at(index + 1)
    if (
        not words[index].is_digits
        or words[index].case == Role.DATE
        or (following.tight and following.is_word)
    ):
        return True
    is_grouped = following.is_digits and len(following.text) == 3 and following.text[0] != "0"
    is_named = (following.stem or following.text) in words.forms.names
    later = words[index + 2 : index + 5] if is_named else [*words[:index], *words[index + 1 :]]
    has_figure = any(w.is_digits and not (w.tight and w.text in words.forms.names) for w in later)
    has_figure |= not is_named and any(
        words.match(name, at)
        for name in ("numbers.words", "numbers.tens", "numbers.scales")
        for at in range(index + 1, index + _REACH)
    )
    return has_figure and not is_grouped


def _is_short_weekday(words: Words, index: int, end: int) -> bool:
    """One that is also a word, as the Dutch `zo` is, must stand where only a day would."""
    if words.unspaced and words.unspaced.is_script(words[index].text):
        return words[end - 1].text == "." and _is_no_place(words, index, end)
    if not (role := words.role(index)):
        return True
    if words.at(end).is_digits and words.joined(end + 1, "/-"):
        return True
    if "dates.short_weekdays" not in words.lexicons[0].phrases.get(words[index].text, {}):
        return False
    if words.at(index - 1).text in ("", "\n"):
        verb = words.role(end)
        is_a_subject = role[0] is Role.PERSON and verb is not None and verb[0] is Role.HAVE
        return words.at(end).text != "," and not is_a_subject
    return _is_listed(words, index, end) or (role[0] in _NOUNS and _is_jotted(words, index, end))


def _is_no_place(words: Words, index: int, end: int) -> bool:
    """The Thai signs for Monday and Tuesday also stand before a province and a district."""
    following, role = words.at(end), words.role(end)
    is_apart = not words.at(index - 1).is_word or words.is_gap(index)
    is_told = role is not None and role[0] in VERBS
    is_known = is_told or (following.stem or following.text) in words.forms.names
    is_known |= bool(words.skip("dates.last_behind", end))
    return is_apart and (not following.is_word or (words.is_gap(end) and is_known))


def _is_listed(words: Words, index: int, end: int) -> bool:
    """`sat 35, sun 27`."""
    near = (at for at in range(index - _REACH, index + _REACH) if at != index)
    others = (words.skip("dates.short_weekdays", at) for at in near)
    return words.at(end).is_digits and any(at and words.at(at).is_digits for at in others)


def _is_jotted(words: Words, index: int, end: int) -> bool:
    """`spill 25 L sun` and `Sun diesel sold 4720`, unlike `in the sun` and `salt 420, sun out`."""
    before, behind = words.role(index - 1), words.role(end)
    if words.at(index - 1).text == "(" and words.at(end).text == ")":
        return _is_no_name(words, index)
    if before and before[0] in _BEFORE_A_NOUN:
        return False
    is_last = words.at(end).text in _CLAUSE_ENDS
    if is_last and words.at(index - 1).text in _CLAUSE_ENDS:
        return False
    following = words.at(end)
    leads = following.is_digits or following.text in ("-", ":", *words.forms.names)
    leads |= behind is not None and behind[0] in MOVING - {Role.OUT, Role.CAME}
    return (is_last or leads) and _is_no_name(words, index)


def _is_no_name(words: Words, index: int) -> bool:
    """The French `sam`, unlike `Sam` and `chauffeur sam`."""
    role, before = words.role(index), words.role(index - 1)
    is_titled = before is not None and before[0] in THINGS
    is_proper = words.cleaned[words[index].start].isupper()
    return not (role and role[0] is Role.PERSON and (is_proper or is_titled))
