"""Cleans a text and cuts it into runs of digits, runs of letters, and single marks."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

_SAME_AS = {
    **dict.fromkeys("‐‑‒–—―−", "-"),
    **dict.fromkeys("’‘`´ʼ٬", "'"),
    **dict.fromkeys("،、", ","),
    **dict.fromkeys("؟❓❔", "?"),
    **dict.fromkeys("\r\u2028\u2029\x0b\x0c", "\n"),
    **{"٫": ".", "。": ".", "٪": "%", "➕": "+", "➖": "-", "_": " ", "⁄": "/"},
}
_MEANINGFUL_SYMBOLS = "°❌"
_INVISIBLE = re.compile("[\ufe00-\ufe0f\u20e3\u034f\u3164]")
_ACCENTS = re.compile("[\u0300-\u036f]")
_MENTION = re.compile(r"(?<!\S)@[A-Za-z]\w{3,}")
_FRACTION = re.compile(r"(?:(?<![\d.,])(\d+) ?)?([¼½¾])")
_POWER = re.compile("(?<![mM])[²³¹⁰⁴-⁹]")
_RUNS = re.compile(r"d+|l+|o+|\S|\n")
_UNSPACED = re.compile("[\u0e00-\u109f\u1780-\u17ff\u3040-\u9fff]")  # Thai, Khmer, Chinese…


class Lexeme(NamedTuple):
    text: str  # without letter case or accents
    spelt: str  # with its accents
    start: int
    end: int
    tight: bool  # it hangs on to the one before
    stem: str = ""  # the known word or name that it is a form of
    case: str = ""  # the role of its ending: `to` for the Hungarian `-ra`

    @property
    def is_digits(self) -> bool:
        return self.text.isascii() and self.text.isdigit()

    @property
    def is_word(self) -> bool:
        return self.text[:1].isalpha()


def clean(text: str) -> str:
    """ASCII digits and marks, no invisible characters, and a space for each emoji."""
    if not text.isascii():
        text = "".join(map(_visible, _INVISIBLE.sub("", text)))
        # Normalising would run `2½` and `42²` together into other numbers.
        text = _POWER.sub("^", _FRACTION.sub(_as_decimal, text))
        text = "".join(map(_visible, unicodedata.normalize("NFKC", text)))
    return _MENTION.sub(" ", text.replace("\r\n", "\n")).replace("_", " ")


def split(cleaned: str) -> list[Lexeme]:
    """A hyphen between two letters is left out, so `turn-out` is `turn out`."""
    shape = "".join(map(_shape, cleaned))
    lexemes, last_end = [], -1
    for run in _RUNS.finditer(shape):
        start, end = run.span()
        if run[0] != "-" or shape[max(0, start - 1) : end + 1] != "l-l":
            spelt = cleaned[start:end].lower()
            # In a script without spaces, that nothing stands between two words means nothing.
            is_loose = shape[start] == "o" or (shape[start - 1] == "o" and shape[start] in "ld")
            tight = start == last_end and not is_loose
            lexemes.append(Lexeme(folded(spelt), spelt, start, end, tight))
        last_end = end
    return lexemes


def folded(spelt: str) -> str:
    if spelt.isascii():
        return spelt
    return _ACCENTS.sub("", unicodedata.normalize("NFD", spelt.casefold())).replace("œ", "oe")


@lru_cache(maxsize=1024)
def _visible(character: str) -> str:
    category = unicodedata.category(character)
    if character in _SAME_AS:
        return _SAME_AS[character]
    if category == "Nd":
        return str(unicodedata.digit(character))
    if category in ("So", "Sk") and character not in f"{_MEANINGFUL_SYMBOLS}^":
        return " "
    return "" if category == "Cf" else character


def _as_decimal(match: re.Match[str]) -> str:
    return f"{match[1] or ' 0'}{str(unicodedata.numeric(match[2]))[1:]}"


@lru_cache(maxsize=1024)
def _shape(character: str) -> str:
    if character in "0123456789":
        return "d"
    if not (character.isalpha() or unicodedata.category(character).startswith("M")):
        return character
    return "o" if _UNSPACED.match(character) else "l"
