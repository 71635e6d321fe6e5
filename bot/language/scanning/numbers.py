"""Reads one number, in digits or in words."""

import re
from decimal import Decimal

from bot.language.vocabulary.words import Words

Readings = tuple[Decimal, ...]
"""One value; two where a mark can be a thousands mark or a decimal one; none for a garble."""

_LONGEST = 24  # characters
_DECIMAL = re.compile(r"\d+(\.\d{1,6}|,\d{1,3})?")
_GROUPED = re.compile(
    r"(?P<whole>[1-9]\d{0,2}(?P<mark>[., '])\d{3}((?P=mark)\d{3})*|[1-9]\d?(,\d\d)+,\d{3})"
    r"(?:(?!(?P=mark))[.,](?P<fraction>\d{1,6}))?"
)
HALF = Decimal("0.5")
_BEYOND_ALL_SCALES = 10**7
_MINUTES = 60


def read_number(words: Words, index: int) -> tuple[Readings, int] | None:
    """The number that starts there, with `k` or "and a half" behind it, and the index after."""
    found = _in_digits(words, index) or _in_words(words, index)
    if found is None:
        return None
    readings, end = found
    if words[index].is_digits and (scale := words.number("numbers.scales", end)):
        rest, end = _rest(words, scale[1], scale[0])
        readings = tuple(value * scale[0] + rest for value in readings)
    if dozen := words.number("numbers.multiples", end):
        readings, end = tuple(value * dozen[0] for value in readings), dozen[1]
    if after := words.skip("numbers.and_a_half", end):
        size, end = words.number("numbers.scales", after) or (1, after)
        readings = tuple((value + HALF) * size for value in readings)
    return readings, end


def readings_of(text: str) -> Readings:
    """Of digits with marks between them. The larger reading comes first."""
    if len(text) > _LONGEST:
        return ()
    readings = []
    if grouped := _GROUPED.fullmatch(text):
        whole = re.sub(r"\D", "", grouped["whole"])
        readings.append(Decimal(f"{whole}.{grouped['fraction'] or 0}"))
    if _DECIMAL.fullmatch(text):
        readings.append(Decimal(text.replace(",", ".")))
    return tuple(readings)


def _in_digits(words: Words, index: int) -> tuple[Readings, int] | None:
    first = words.at(index)
    if first.text == "." and not first.tight and _is_tight_digits(words, index + 1):
        return readings_of(f"0.{words[index + 1].text}"), index + 2
    if not first.is_digits:
        return None
    text, end = first.text, index + 1
    while len(first.text) <= 3 and _is_spaced_group(words, end):
        text, end = f"{text} {words[end].text}", end + 1
    while words.joined(end, ".,'"):
        text, end = text + words[end].text + words[end + 1].text, end + 2
    return readings_of(text), end


def _is_tight_digits(words: Words, index: int) -> bool:
    return words.at(index).tight and words.at(index).is_digits


def _is_spaced_group(words: Words, index: int) -> bool:
    group = words.at(index)
    return group.is_digits and len(group.text) == 3 and group.start == words[index - 1].end + 1


def _in_words(words: Words, index: int) -> tuple[Readings, int] | None:
    if found := words.match("numbers.fractions", index):
        return (Decimal(found[0]),), found[1]
    whole = _below(words, index, _BEYOND_ALL_SCALES)
    if whole and 0 < whole[0] < 10 and words.match("numbers.tens", whole[1]):
        rest = _below_a_hundred(words, whole[1])
        if rest and rest[0] >= _MINUTES:  # `four eighty`, unlike `six thirty`
            whole = whole[0] * 100 + rest[0], rest[1]
    return whole and ((Decimal(whole[0]),), whole[1])


def _below(words: Words, index: int, limit: int, digits: bool = False) -> tuple[int, int] | None:
    """`four hundred and twenty`: so many of a scale under the limit, and then a smaller number."""
    found = _below_a_hundred(words, index)
    typed = words.at(index)
    is_a_name = typed.text in words.forms.names and not words.match("units", index + 1)
    if digits and typed.is_digits and len(typed.text) < len(str(limit)) and not is_a_name:
        found = int(typed.text), index + 1
    size = 1
    while (scale := words.number("numbers.scales", found[1] if found else index)) is not None:
        is_abbreviation = not found and len(words[index].text) == 1  # a lone `k` is no number
        if is_abbreviation or not size < scale[0] < limit:
            break
        size = scale[0]
        rest, end = _rest(words, scale[1], size)
        found = (found[0] if found else 1) * size + rest, end
    return found


def _rest(words: Words, index: int, size: int) -> tuple[int, int]:
    """What follows a scale. In some languages "three thousand five" is 3,500."""
    is_terse = words.spelling.get("last_digit_is_next_scale")
    if (half := words.skip("numbers.and_a_half", index)) and (is_terse or size >= 1000):
        return size // 2, half
    start = words.skip("numbers.and", index) or index
    is_word = words.at(index - 1).is_word and len(words[index - 1].text) > 1
    rest = _below(words, start, size, digits=is_word and start == index)
    if rest is None or words.is_gap(start):
        return 0, index
    is_short = rest[0] < 10 and is_terse
    return rest[0] * (size // 10 if is_short else 1), rest[1]


def _below_a_hundred(words: Words, index: int) -> tuple[int, int] | None:
    small = words.number("numbers.words", index)
    if small and 0 < small[0] < 10 and (link := words.skip("numbers.ones_and_tens", small[1])):
        tens = words.number("numbers.tens", link)
        small = (small[0] + 20 + 10 * tens[0], tens[1]) if tens else small
    round_number = None
    if tens := words.number("numbers.tens", index):
        round_number = 20 + 10 * tens[0], tens[1]
        ones = words.number("numbers.words", tens[1])
        if ones and 0 < ones[0] < 10:
            round_number = round_number[0] + ones[0], ones[1]
    options = filter(None, (small, round_number, words.number("numbers.values", index)))
    return max(options, key=lambda option: option[1], default=None)
