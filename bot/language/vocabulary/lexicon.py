"""One language's keyword files, as a table of phrases. It is loaded when first needed."""

import re
import tomllib
from collections import defaultdict
from collections.abc import Iterator
from functools import cache, cached_property
from importlib.resources import files
from typing import Any

from babel.dates import get_day_names, get_month_names
from babel.numbers import get_decimal_symbol

from bot.language.lexemes import clean, folded, split
from bot.language.vocabulary.patterns import phrases_of
from bot.language.vocabulary.roles import NOMINAL, Role

ENGLISH = "en"
_BY_MEANING = ("roles", "opening", "closing", "postpositions", "units")
"""Tables that are one list, whose keys are meanings. Elsewhere each key is a list of its own."""
_OF_LISTS = ("answers", "dates", "expect", "numbers", "words")
_INFLECTED = ("units", "dates.weekdays", "dates.months", "words.measures", "words.periods")
_NUMERALS = ("numbers.words", "numbers.tens", "numbers.values", "numbers.scales")
_RANKS = {role.value: rank for rank, role in enumerate(Role)}

Meanings = dict[str, str]
"""What a phrase means in each list that holds it. Shared between phrases, so never changed."""


class Lexicon:
    def __init__(self, language: str) -> None:
        self.language, self._tables = language, _tables_of(language)
        self.spelling: dict[str, Any] = self._tables["spelling"]
        self.decimal_mark = get_decimal_symbol(language)
        self.phrases: dict[str, Meanings] = {}
        """By their lexemes, with a space between."""
        self.beginnings: set[str] = set()
        """Of the phrases of several lexemes."""
        self.words: set[str] = set()
        self.command_words: set[str] = set()
        """Those of answers and of `/expect`, which a report is not cut into."""
        self.unaccented: set[str] = set()
        """The phrases that are only known as another one without its accents."""
        self._shared: dict[tuple[tuple[str, str], ...], Meanings] = {}
        for name, meaning, phrase in self.listed():
            key = key_of(phrase)
            for variant in {key, key.removesuffix(" .")}:  # an abbreviation may lack its dot
                self._add(variant, name, meaning)
            if self.spelling.get("space_for_apostrophe") and " '" in key:
                self._add(key.replace(" '", ""), name, meaning)
        for key, meanings in list(self.phrases.items()):
            # People leave out accents and apostrophes.
            for variant in (key, key.replace(" ' ", "")):
                self.phrases.setdefault(variant, meanings)
                if (plain := folded(variant)) not in self.phrases:
                    self.phrases[plain] = meanings
                    self.unaccented.add(plain)
                parts = plain.split(" ")
                is_command = all(name.startswith(("answers.", "expect.")) for name in meanings)
                (self.command_words if is_command else self.words).update(parts)
                self.beginnings.update(" ".join(parts[:n]) for n in range(1, len(parts)))

    def listed(self) -> Iterator[tuple[str, str, str]]:
        """Each phrase of the files, after the name of its list and its meaning there."""
        for name, meaning, listed in self._lists():
            for phrase in phrases_of(listed, self._tables["forms"]):
                yield name, meaning, phrase

    def role_of(self, word: str) -> str:
        return self.phrases.get(word, {}).get("roles", "")

    def takes_endings(self, word: str) -> bool:
        meanings = self.phrases.get(word)
        if not meanings or len(word) < 2:
            return False
        return meanings.get("roles") in NOMINAL or any(
            name in meanings for name in (*_INFLECTED, *_NUMERALS)
        )

    @cached_property
    def numerals(self) -> frozenset[str]:
        """The words that a number written as one word is made of."""
        names = {*_NUMERALS, "numbers.ones_and_tens", "numbers.and_a_half"}
        return frozenset(word for word, meanings in self.phrases.items() if names & set(meanings))

    @cached_property
    def endings(self) -> dict[str, str]:
        """The role of each ending of a noun or name."""
        return self._endings("endings")

    @cached_property
    def digit_endings(self) -> dict[str, str]:
        """Those written behind a figure or a hyphen: `8-án`, `95-ös`."""
        own = self._endings("digit_endings")
        return self.endings | own if own else {}

    @cached_property
    def stem_changes(self) -> list[tuple[re.Pattern[str], str]]:
        return [(re.compile(old), new) for old, new in self.spelling.get("stem_changes", ())]

    @cached_property
    def grave_words(self) -> list[str]:
        """An unknown word that is one slip from any of these is never passed over."""
        grave = (Role.NEGATION, Role.NO, Role.PLAN, Role.ORDERED, Role.YESTERDAY, Role.PERIOD)
        return [
            word
            for word, meanings in self.phrases.items()
            if " " not in word and (meanings.get("roles") in grave or "dates.weekdays" in meanings)
        ]

    @cached_property
    def day_names(self) -> list[str]:
        days = ((word, self.phrases[word]) for word in self.grave_words)
        return [w for w, m in days if "dates.weekdays" in m or m.get("roles") == Role.YESTERDAY]

    @cached_property
    def corrected(self) -> list[str]:
        return [word for word, meanings in self.phrases.items() if "words.corrected" in meanings]

    def _lists(self) -> Iterator[tuple[str, str, str]]:
        for table in _BY_MEANING:
            # A phrase that is listed twice gets the role that is declared first: the warier one.
            keys = sorted(self._tables[table], key=lambda key: _RANKS.get(key, 0))
            yield from ((table, key, self._tables[table][key]) for key in keys)
        for table in _OF_LISTS:
            for key, value in self._tables[table].items():
                # An array's phrases mean their place in it, and a table's mean their key.
                groups = [value] if isinstance(value, str) else value
                items = groups.items() if isinstance(groups, dict) else enumerate(groups)
                yield from ((f"{table}.{key}", str(n), listed) for n, listed in items)
        for day, name in get_day_names("wide", locale=self.language).items():
            yield "dates.weekdays", str(day), name
        for names in (get_month_names(w, locale=self.language) for w in ("wide", "abbreviated")):
            yield from (("dates.months", str(month - 1), name) for month, name in names.items())

    def _add(self, key: str, name: str, meaning: str) -> None:
        meanings = {name: meaning} | self.phrases.get(key, {})
        self.phrases[key] = self._shared.setdefault(tuple(meanings.items()), meanings)

    def _endings(self, table: str) -> dict[str, str]:
        return {
            folded(ending): role
            for role, listed in self._tables[table].items()
            for ending in phrases_of(listed, self._tables["forms"])
        }


def key_of(phrase: str) -> str:
    if phrase.isalpha() and phrase.isascii():
        return phrase.lower()
    return " ".join(lexeme.spelt for lexeme in split(clean(phrase)))


def languages() -> list[str]:
    """Those that have keywords."""
    return sorted(f.name for f in files("bot.wording").joinpath("keywords").iterdir() if f.is_dir())


@cache
def lexicons_for(language: str) -> tuple[Lexicon, ...]:
    """Everyone is understood in their own language and in English."""
    if language == ENGLISH:
        return (Lexicon(ENGLISH),)
    own = (Lexicon(language),) if language in languages() else ()
    return own + lexicons_for(ENGLISH)


def _tables_of(language: str) -> dict[str, dict[str, Any]]:
    tables: dict[str, dict[str, Any]] = defaultdict(dict)
    folder = files("bot.wording").joinpath("keywords", language)
    for file in sorted(folder.iterdir(), key=lambda file: file.name):
        for table, lists in tomllib.loads(file.read_text(encoding="utf-8")).items():
            tables[table] |= lists
    return tables
