"""Cleans a text and cuts it into runs of digits, runs of letters, and single marks."""

import re
import unicodedata
from dataclasses import dataclass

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
_RUNS = re.compile(r"d+|l+(?:'l+)*|\S|\n")


@dataclass(frozen=True, slots=True)
class Lexeme:
    text: str  # without letter case or accents
    start: int
    end: int
    tight: bool  # no space before it

    @property
    def is_digits(self) -> bool:
        return self.text.isascii() and self.text.isdigit()

    @property
    def is_word(self) -> bool:
        return self.text[:1].isalpha()


class Lexemes(list[Lexeme]):
    """Can be looked into past either end, where there is an empty lexeme."""

    def at(self, index: int) -> Lexeme:
        return self[index] if 0 <= index < len(self) else _NOTHING

    def joined(self, index: int, marks: str) -> bool:
        """Whether that is one of the marks, with digits right behind it and no space around."""
        mark, following = self.at(index), self.at(index + 1)
        return mark.tight and mark.text in marks and following.tight and following.is_digits


_NOTHING = Lexeme("", 0, 0, False)


def clean(text: str) -> str:
    """ASCII digits and marks, no invisible characters, and a space for each emoji."""
    if not text.isascii():
        text = "".join(map(_visible, _INVISIBLE.sub("", text)))
        # Normalising would run `2½` and `42²` together into other numbers.
        text = _POWER.sub("^", _FRACTION.sub(_as_decimal, text))
        text = "".join(map(_visible, unicodedata.normalize("NFKC", text)))
    return _MENTION.sub(" ", text.replace("\r\n", "\n")).replace("_", " ")


def split(cleaned: str) -> Lexemes:
    shape = "".join(map(_shape, cleaned))
    lexemes, last_end = Lexemes(), -1
    for run in _RUNS.finditer(shape):
        start, end = run.span()
        lexemes.append(Lexeme(_folded(cleaned[start:end]), start, end, start == last_end))
        last_end = end
    return lexemes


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


def _shape(character: str) -> str:
    if character in "0123456789":
        return "d"
    is_letter = character.isalpha() or unicodedata.category(character).startswith("M")
    return "l" if is_letter else character


def _folded(text: str) -> str:
    if text.isascii():
        return text.lower()
    return _ACCENTS.sub("", unicodedata.normalize("NFD", text.casefold()))
