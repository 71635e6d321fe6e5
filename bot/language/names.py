"""Finds sites and products in a message: by name or alias, by part of one, or with a typo."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from bot.language.lexemes import Lexeme, clean, split
from bot.language.vocabulary.roles import Role
from bot.language.vocabulary.typos import is_typo
from bot.language.vocabulary.words import Words
from core.stock.stock_point import StockPoint
from core.terms.names import name_key

_SHORTEST_PART, _SMALL_PART = 3, 10
_MOST_WORDS, _LONGEST_NAME_WORDS = 150, 6
_PUNCTUATION = re.compile(r"^[^\w\s]+|[.!?)\]\"'»”]+$")
_OF_LIQUIDS, _OF_BULK = ("L", "gal"), ("t", "kg", "m3")
_NOT_WITHIN_A_NAME = ("\n", ";", ":", "?", "=")

Parts = tuple[str, ...]


class Found(NamedTuple):
    role: Role
    names: frozenset[str]
    end: int


class Names:
    """What one person can mean. Other sites matter as a transfer's other end."""

    def __init__(self, points: Sequence[StockPoint], other_sites: Iterable[str] = ()) -> None:
        sites = {(n, p.site.name) for p in points for n in (p.site.name, *p.site.former_names)}
        own = {name_key(name) for name, _ in sites}
        sites |= {(name, name) for name in other_sites if name_key(name) not in own}
        named = {(Role.SUPPLIER, point.supplier, "") for point in points}
        named |= {(Role.SITE, name, site) for name, site in sites}
        self.products = frozenset(name_key(point.product) for point in points)
        for point in points:  # a former name gives way to the product that bears it now
            former = (name for name in point.former_names if name_key(name) not in self.products)
            named |= {(Role.PRODUCT, n, point.product) for n in (point.product, *point.aliases)}
            named |= {(Role.PRODUCT, name, point.product) for name in former}
        self._spellings = [
            (role, parts, name_key(meant))
            for role, name, meant in named
            if (parts := parts_of(name))
        ]
        self._whole: dict[str, dict[Role, set[str]]] = defaultdict(lambda: defaultdict(set))
        for role, parts, key in self._spellings:
            self._whole[run_together(parts)][role].add(key)
        self._units = {
            run_together(parts_of(spelling)): unit
            for unit in {point.unit for point in points}
            for spelling in (unit, f"{unit}s", unit.removesuffix("s") or unit)
        }
        self._unit_initials = {spelling[:1] for spelling in self._units}
        self._initials = {spelling[:1] for spelling in self._whole}
        self._longest = max(map(len, self._whole), default=0)
        self.words = {part for _, parts, _ in self._spellings for part in parts}
        self.has_turnouts = any(point.surface_m2 for point in points)
        self.has_liquids = any(point.unit in _OF_LIQUIDS for point in points)
        self.is_bulk = all(point.unit in _OF_BULK for point in points)
        self.small_amounts = {p.unit: p.capacity / _SMALL_PART for p in points if p.capacity}
        """By unit: up to this much is likelier a day's use than the stock."""
        self.own_sites = frozenset(name_key(point.site.name) for point in points)

    def whole(self, words: Words, index: int) -> Found | None:
        """The longest name that starts there, however it is spaced, hyphenated or inflected."""
        first = words.at(index)
        if first.text[:1] not in self._initials and first.stem[:1] not in self._initials:
            return None
        found, typed, stems = None, list[str](), list[str]()
        for end in range(index, min(len(words), index + self._longest + 1)):
            word = words[end]
            if word.text in _NOT_WITHIN_A_NAME:
                break
            if not (word.is_word or word.is_digits):
                continue
            typed.append(word.text)
            stems.append(word.stem or word.text)
            spellings = run_together(typed), run_together(stems)
            if min(map(len, spellings)) > self._longest:
                break
            meanings = self._whole.get(spellings[0]) or self._whole.get(spellings[1])
            if meanings and not _runs_on(words, end):
                role = next(r for r in (Role.PRODUCT, Role.SITE, Role.SUPPLIER) if r in meanings)
                found = Found(role, frozenset(meanings[role]), end + 1)
        return found

    def surely(self, words: Words, index: int) -> Found | None:
        """A whole name, or the number in one: `95` for `gasohol 95`."""
        found = self.whole(words, index)
        if not found and (other := words.match("words.synonyms", index)):
            named = self._whole.get(other[0], {}).get(Role.PRODUCT)
            found = Found(Role.PRODUCT, frozenset(named), other[1]) if named else None
        may_be_grade = words.at(index).is_digits and words[index].text in self.words
        return found or (self.loosely(words, index) if may_be_grade else None)

    def loosely(self, words: Words, index: int, typos: bool = True) -> Found | None:
        """The names that most of the words from there fit, products before sites."""
        fits: dict[tuple[int, bool], set[str]] = defaultdict(set)
        for role, parts, key in self._spellings:
            if role is Role.PRODUCT or (role is Role.SITE and words.at(index).is_word):
                for first in range(len(parts)):
                    if length := _fitting(words, index, parts[first:], typos):
                        fits[length, role is Role.PRODUCT].add(key)
        if not fits:
            return None
        length, is_product = best = max(fits)
        return Found(
            Role.PRODUCT if is_product else Role.SITE, frozenset(fits[best]), index + length
        )

    def products_with(self, *words: str) -> frozenset[str]:
        """Those with any of the words in one of their names."""
        named = ((parts, key) for role, parts, key in self._spellings if role is Role.PRODUCT)
        return frozenset(key for parts, key in named if any(word in parts for word in words))

    def unit(self, words: Words, index: int) -> tuple[str, int] | None:
        """A stock point's own word for its unit."""
        if words.at(index).text[:1] not in self._unit_initials:
            return None
        for end in (index + 3, index + 2, index + 1):
            typed = [word.text for word in words[index:end]]
            if len(typed) == end - index and (unit := self._units.get(run_together(typed))):
                return unit, end
        stem = words.at(index).stem
        return (self._units[stem], index + 1) if stem and stem in self._units else None


def may_be_named(name: str, words: Words) -> bool:
    return any(map(words.may_hold, parts_of(name)))


def name_phrases(text: str, language: str = "en") -> set[str]:
    """The phrases of a message that could be a site's name, with and without an ending."""
    words = Words(clean(text), language)
    pieces = [piece.span() for piece in re.finditer(r"[^\s,:;]+", words.cleaned)][:_MOST_WORDS]
    phrases = _phrases(words.cleaned, pieces)
    phrases |= {_PUNCTUATION.sub("", phrase) for phrase in phrases}
    # Where no space sets a name off: `d'Arlon`, `Northgate:120`, and all of Thai.
    spans = [(word.start, word.end) for word in words if word.is_word or word.is_digits]
    phrases |= _phrases(words.cleaned, spans[:_MOST_WORDS])
    stems = {
        words.cleaned[word.start : word.end]: list(_without_ending(word, words))
        for word in words[:_MOST_WORDS]
        if word.is_word
    }
    return phrases | {
        phrase.removesuffix(typed) + stem
        for typed, its_stems in stems.items()
        if its_stems
        for phrase in phrases
        if phrase.endswith(typed)
        for stem in its_stems
    }


def _phrases(text: str, spans: list[tuple[int, int]]) -> set[str]:
    return {
        " ".join(text[start:end].split())
        for first, (start, _) in enumerate(spans)
        for _, end in spans[first : first + _LONGEST_NAME_WORDS]
    }


def _without_ending(word: Lexeme, words: Words) -> Iterable[str]:
    """An ending can follow a hyphen, or lengthen the vowel before it: `Tata`, `Tatára`."""
    typed = words.cleaned[word.start : word.end]
    if len(typed) > len(word.text):
        yield typed[: len(word.text)]
    for stem, *_ in words.forms.stems(word.text):
        yield from (typed[: len(stem)], typed[: len(stem) - 1] + stem[-1])


@lru_cache(maxsize=4096)
def parts_of(name: str) -> Parts:
    return tuple(part.text for part in split(clean(name)) if part.is_word or part.is_digits)


def run_together(parts: Sequence[str]) -> str:
    """Only two numbers keep a space between them."""
    text = ""
    for part in parts:
        text += f" {part}" if text[-1:].isdigit() and part.isdigit() else part
    return text


def _runs_on(words: Words, index: int) -> bool:
    """Digits that go on, as in `95.5` or `204A`, are not the digits of a name."""
    if not words[index].is_digits:
        return False
    following = words.at(index + 1)
    is_list = following.text == "," and len(words.at(index + 2).text) > 3  # `g95,6100`
    return (following.tight and following.is_word) or (
        words.joined(index + 1, ".,'") and not is_list
    )


def _fitting(words: Words, index: int, parts: Parts, typos: bool) -> int:
    """How many words fit the parts in turn. Digits must be exact: no part number is corrected."""
    end, matched = index, 0
    for part in parts:
        at = end + (matched > 0 and words.at(end).text == "-")
        typed = words.at(at)
        if part.isdigit() and typed.is_digits and typed.text != part:
            is_figure = _runs_on(words, at) or words.match("units", at + 1)
            if typed.tight or (len(typed.text) == len(part) and not is_figure):
                return 0  # `gasohol 98` is another product, not 98 L of this one
            break
        fits = typed.stem == part or _fits(typed.text, part, typos)
        if not fits or (typed.is_digits and _runs_on(words, at)):
            break
        if matched and typed.text != part and words.role(at):
            break
        end, matched = at + 1, matched + 1
    typed_length = sum(len(word.text) for word in words[index:end])
    is_grade = words.at(index).is_digits and typed_length > 1 and len(parts) == matched
    is_code = matched == 2 and words[end - 1].is_digits and words[end - 1].tight  # `M8`
    return end - index if typed_length >= _SHORTEST_PART or is_grade or is_code else 0


def _fits(typed: str, part: str, typos: bool) -> bool:
    if typed == part or part.isdigit() or not typos or len(typed) < _SHORTEST_PART:
        return typed == part
    if part.startswith(typed) or typed in (f"{part}s", f"{part}es"):
        return True
    return is_typo(typed, part) or (
        typed.isalpha() and typed[-1] == "s" and is_typo(typed[:-1], part)
    )
