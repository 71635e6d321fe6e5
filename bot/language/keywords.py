"""The words that are no report: answers that are typed instead of pressed, and commands' own."""

import re
import tomllib
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

from bot.language.lexemes import clean, folded, split
from bot.language.vocabulary.lexicon import lexicons_for
from bot.language.vocabulary.patterns import phrases_of
from bot.language.vocabulary.words import Words

_LONGEST_NAME = 12  # words
_LONGEST_PLACE = 500  # letters
_SHORT_VOWELS = {"á": "a", "é": "e"}


class Cut(NamedTuple):
    """A text around one of a list's phrases."""

    before: str
    meaning: str
    after: str


def is_answer(text: str, answer: str, language: str = "en") -> bool:
    """Whether the whole message is that answer: yes, no, skip, stop, undo, status or help."""
    words = Words(clean(text).strip(" .!"), language, is_command=True)
    end = words.skip(f"answers.{answer}", 0)
    return end > 0 and (words.skip("answers.polite", end) or end) == len(words)


def cuts(name: str, text: str, language: str) -> Iterator[Cut]:
    """At each phrase of that list of `[arguments]`. What is around it stays as it was typed."""
    text = " ".join(unicodedata.normalize("NFC", text).split())
    pattern, meanings = _list(name, language)
    for found in pattern.finditer(_plain(text)) if meanings else ():
        yield Cut(text[: found.start()].strip(), meanings[found[0]], text[found.end() :].strip())


def leading(name: str, text: str, language: str) -> tuple[str, str]:
    """The meaning of the phrase that the text begins with, if any, and the rest."""
    first = next(cuts(name, text, language), None)
    return (first.meaning, first.after) if first and not first.before else ("", text)


def meaning_of(name: str, text: str, language: str) -> str:
    """Empty unless the whole text is a phrase of that list."""
    meaning, rest = leading(name, text, language)
    return "" if rest else meaning


def ending_of(name: str, word: str, language: str) -> str:
    """The ending of that list which the word has, if any."""
    endings = (e for e in _list(name, language)[1] if _plain(word[1:]).endswith(e))
    return max(endings, key=len, default="")


def without_ending(name: str, text: str, language: str) -> list[str]:
    """What a new name with an ending of that list can be, the likeliest first.

    A hyphen settles it. Else the ending may have lengthened a vowel, or be part of the name.
    """
    if not (ending := ending_of(name, text, language)):
        return []
    stem = text[: -len(ending)]
    if stem.endswith("-"):
        return [stem[:-1]]
    shortened = stem[:-1] + _SHORT_VOWELS.get(stem[-1], stem[-1])
    return list(dict.fromkeys((shortened, stem, text)))


class KnownNames:
    """Names that may stand among a command's words, and may hold any word: `Sun Valley B`."""

    def __init__(self, names: Iterable[str]) -> None:
        self._by_letters: dict[str, set[str]] = {}
        self._parts: set[str] = set()
        for name in filter(None, names):
            parts = [part.text for part in split(clean(name))]
            self._by_letters.setdefault("".join(parts), set()).add(name)
            self._parts.update(parts)

    def words(self, text: str, language: str) -> Words:
        return Words(clean(text), language, self._parts, is_command=True)

    def at(self, words: Words, index: int) -> tuple[str, int] | None:
        """The longest that starts there, with or without an ending, and the index after it.

        Of names that differ only in their accents or spaces, none is chosen.
        """
        for end in range(min(len(words), index + _LONGEST_NAME), index, -1):
            start, last = "".join(word.text for word in words[index : end - 1]), words[end - 1]
            for letters in (start + last.text, start + (last.stem or last.text)):
                if names := self._by_letters.get(letters):
                    is_one = len({name.casefold() for name in names}) == 1
                    typed = words.cleaned[words[index].start : last.end]
                    return min(names) if is_one else typed, end
        return None

    def within(self, text: str, language: str) -> str:
        """`Ridge salt` for `the salt at Ridge's`. Empty if any other word could matter."""
        if len(text) > _LONGEST_PLACE:
            return ""
        words, index, found = self.words(text, language), 0, []
        while index < len(words):
            if named := self.at(words, index):
                found.append(named[0])
                index = named[1]
            elif end := past_small_word(words, index) or words.skip("expect.place", index):
                index = end
            else:
                return ""
        return " ".join(found)


def past_small_word(words: Words, index: int) -> int:
    """The index after a preposition, an article, a word of courtesy or a comma; else 0."""
    lists = ("expect.between", "expect.since", "expect.until")
    is_mark = words.at(index).text in (",", ".", ":")
    return max((index + 1) * is_mark, *(words.skip(name, index) for name in lists))


def _plain(text: str) -> str:
    """Without letter case and accents, and as long as it was."""
    return "".join((folded(letter.lower()) or letter)[0] for letter in text).replace("’", "'")


@cache
def _list(name: str, language: str) -> tuple[re.Pattern[str], dict[str, str]]:
    """In that language and in English. A table's phrases mean their key."""
    meanings: dict[str, str] = {}
    for lexicon in reversed(lexicons_for(language)):
        listed = _arguments(lexicon.language).get(name, {})
        for meaning, phrases in ({name: listed} if isinstance(listed, str) else listed).items():
            meanings |= dict.fromkeys(map(_plain, phrases_of(phrases, {})), meaning)
    longest_first = sorted(meanings, key=len, reverse=True)
    return re.compile("|".join(map(_standing_alone, longest_first))), meanings


def _standing_alone(phrase: str) -> str:
    """`en` is no word in `Aix-en-Provence`. Thai and an arrow need no space."""
    if not phrase.isascii():
        return re.escape(phrase)
    return rf"(?<!\S){re.escape(phrase)}" + r"(?!\S)" * (not phrase.endswith("'"))


@cache
def _arguments(language: str) -> dict[str, Any]:
    file = files("bot.wording").joinpath("keywords", language, "commands.toml")
    return dict(tomllib.loads(file.read_text(encoding="utf-8")).get("arguments", {}))
