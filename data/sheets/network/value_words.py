"""A setting's value in any of the languages, put into the English that exports have."""

import re
import tomllib
import unicodedata
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from typing import Any, Literal

from babel import Locale

from core.terms.names import name_key
from core.terms.season import MONTH_NAMES

WEEKDAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_IN_ENGLISH = {
    **{"to": "-", "and": "|", "filler": "", "none": "none", "every_day": "mon-sun"},
    **{"weekdays": "mon-fri", "except_holidays": "except holidays"},
}
_SYMBOLS = {"percent": "%", "m2": " m2", "km2": " km2"}
_NUMBER_AND_WORDS = re.compile(r"([\d., ]*\d) ?(\D+)")

Cycle = Literal["days", "months"]


def is_word_for(meaning: str, text: str) -> bool:
    return any(_plain(text) in _listed(language, meaning) for language in _languages())


def in_english(text: str, of: Cycle) -> Iterator[str]:
    """`monday - friday` for `ma t/m vr`, once for each language that knows all its words."""
    for language in _languages():
        pattern, meanings = _vocabulary(language, of)
        pieces = pattern.split(_plain(text))
        if not any(letter.isalpha() for letter in "".join(pieces[::2])):
            pieces[1::2] = [f" {meanings[word]} " for word in pieces[1::2]]
            yield re.sub(r"-( -)+", "-", " ".join("".join(pieces).replace(".", " ").split()))


def without_hour_word(text: str) -> str:
    """`14` for `14 uur`."""
    typed = re.fullmatch(r"([\d:.hu ]*\d) ?(\D+)", text)
    return typed[1] if typed and is_word_for("hour", typed[2]) else text


def with_unit_symbol(text: str) -> str:
    """`99%` for `99 pour cent`."""
    if typed := _NUMBER_AND_WORDS.fullmatch(text):
        for meaning, symbol in _SYMBOLS.items():
            if is_word_for(meaning, typed[2]):
                return typed[1] + symbol
    return text


def without_currency(text: str) -> str:
    """Prices are all in the one currency that a network uses, so its name says nothing."""
    typed = re.fullmatch(r"(\D*)(\d(?:[\d., ]*\d)?)(\D*)", text)
    return typed[2] if typed and is_word_for("money", typed[1] + typed[3]) else text


def country_called(name: str) -> str:
    """The code of the country that has that name in one of the languages, or else the name."""
    names = (item for code in _languages() for item in Locale(code).territories.items())
    return next((code for code, known in names if _plain(known) == _plain(name)), name)


def _plain(text: str) -> str:
    letters = unicodedata.normalize("NFD", name_key(text).replace("’", "'"))
    return re.sub("[\u0300-\u036f]", "", letters).rstrip(".")


@cache
def _languages() -> dict[str, dict[str, Any]]:
    return tomllib.loads(files(__package__).joinpath("value_words.toml").read_text("utf-8"))


def _listed(language: str, meaning: str) -> list[str]:
    return [_plain(word) for word in _languages()[language].get(meaning, "").split(",") if word]


@cache
def _vocabulary(language: str, of: Cycle) -> tuple[re.Pattern[str], dict[str, str]]:
    meanings = {
        word: english for key, english in _IN_ENGLISH.items() for word in _listed(language, key)
    }
    for name, english in _names(language, of):
        meanings |= {name + ending: english for ending in ("", *_listed(language, "endings"))}
        meanings |= {name + ending: f"{english} -" for ending in _listed(language, "from_endings")}
    # Only Latin words need a space or a mark beside them.
    words = (
        "(?<![a-z])" + re.escape(word) + "(?![a-z])" * word[-1].isalpha()
        for word in sorted(meanings, key=len, reverse=True)
    )
    return re.compile(f"({'|'.join(words)})"), meanings


def _names(language: str, of: Cycle) -> Iterator[tuple[str, str]]:
    english = dict(enumerate(WEEKDAY_NAMES) if of == "days" else enumerate(MONTH_NAMES, 1))
    for width in ("abbreviated", "wide"):
        for number, name in getattr(Locale(language), of)["format"][width].items():
            yield _plain(name), english[number]
    for number, names in enumerate(_languages()[language].get("day_names", ()) * (of == "days")):
        yield from ((_plain(name), english[number]) for name in names.split(","))
