"""Reads one number, in digits or in words."""

import re
from decimal import Decimal

from bot.language.keywords import words
from bot.language.lexemes import Lexemes

Readings = tuple[Decimal, ...]
"""One value; two where a mark can be a thousands mark or a decimal one; none for a garble."""

_LONGEST = 24  # characters
_DECIMAL = re.compile(r"\d+(\.\d{1,6}|,\d{1,3})?")
_GROUPED = re.compile(
    r"(?P<whole>[1-9]\d{0,2}(?P<mark>[., '])\d{3}((?P=mark)\d{3})*|[1-9]\d?(,\d\d)+,\d{3})"
    r"(?:(?!(?P=mark))[.,](?P<fraction>\d{1,6}))?"
)
_HALF = Decimal("0.5")


def read_number(lexemes: Lexemes, index: int) -> tuple[Readings, int] | None:
    """The number that starts there, with `k` or "and a half" behind it, and the index after."""
    found = _in_digits(lexemes, index) or _in_words(lexemes, index)
    if found is None:
        return None
    readings, end = found
    for key, factor in (("hundred", 100), ("thousand", 1000)):
        if lexemes[index].is_digits and (after := words("numbers", key).skip(lexemes, end)):
            readings, end = tuple(value * factor for value in readings), after
    if after := words("numbers", "and_a_half").skip(lexemes, end):
        readings, end = tuple(value + _HALF for value in readings), after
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


def _in_digits(lexemes: Lexemes, index: int) -> tuple[Readings, int] | None:
    first = lexemes.at(index)
    if first.text == "." and not first.tight and _is_tight_digits(lexemes, index + 1):
        return readings_of(f"0.{lexemes[index + 1].text}"), index + 2
    if not first.is_digits:
        return None
    text, end = first.text, index + 1
    while len(first.text) <= 3 and _is_spaced_group(lexemes, end):
        text, end = f"{text} {lexemes[end].text}", end + 1
    while lexemes.joined(end, ".,'"):
        text, end = text + lexemes[end].text + lexemes[end + 1].text, end + 2
    return readings_of(text), end


def _is_tight_digits(lexemes: Lexemes, index: int) -> bool:
    return lexemes.at(index).tight and lexemes.at(index).is_digits


def _is_spaced_group(lexemes: Lexemes, index: int) -> bool:
    group = lexemes.at(index)
    return group.is_digits and len(group.text) == 3 and group.start == lexemes[index - 1].end + 1


def _in_words(lexemes: Lexemes, index: int) -> tuple[Readings, int] | None:
    if end := words("numbers", "half").skip(lexemes, index):
        return (_HALF,), end
    found = _scaled(lexemes, index, (("thousand", 1000), ("hundred", 100)))
    return found and ((Decimal(found[0]),), found[1])


def _scaled(
    lexemes: Lexemes, index: int, scales: tuple[tuple[str, int], ...]
) -> tuple[int, int] | None:
    """`four hundred and twenty`: so many of the largest scale, and then a smaller number."""
    if not scales:
        return _below_a_hundred(lexemes, index)
    (key, size), smaller = scales[0], scales[1:]
    found = _scaled(lexemes, index, smaller)
    end = words("numbers", key).skip(lexemes, found[1] if found else index)
    if not end or (not found and len(lexemes[index].text) == 1):  # a lone `k` is no number
        return found
    rest = _scaled(lexemes, words("numbers", "and").skip(lexemes, end) or end, smaller) or (0, end)
    return (found[0] if found else 1) * size + rest[0], rest[1]


def _below_a_hundred(lexemes: Lexemes, index: int) -> tuple[int, int] | None:
    tens = words("numbers", "tens").match(lexemes, index)
    if tens is None:
        return words("numbers", "words").match(lexemes, index)
    value, end = 20 + 10 * tens[0], tens[1]
    ones = words("numbers", "words").match(lexemes, end + (lexemes.at(end).text == "-"))
    return (value + ones[0], ones[1]) if ones and 0 < ones[0] < 10 else (value, end)
