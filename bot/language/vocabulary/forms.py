"""Finds the known words in an inflected or compound one: `gázolajtartályban`, `achtentwintig`."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from bot.language.lexemes import Lexeme
from bot.language.vocabulary.lexicon import Lexicon
from bot.language.vocabulary.roles import NOMINAL, THINGS, Role

_LONGEST_WORD, _LONGEST_ENDING, _LONGEST_NUMERAL = 40, 8, 12
_SHORTEST_PART = 3
_ANY_SORT_OF = (Role.ROAD, Role.PERSON, Role.CONSUMER)
"""Whatever stands before these in a compound, it is still one of them."""


def piece(lexeme: Lexeme, start: int, end: int) -> Lexeme:
    text, spelt = lexeme.text[start:end], lexeme.spelt[start:end]
    tight = lexeme.tight and not start
    return Lexeme(text, spelt, lexeme.start + start, lexeme.start + end, tight)


@dataclass
class Forms:
    lexicons: Sequence[Lexicon]
    names: Collection[str]
    """The words in the names of products and sites."""

    def parts_of(self, word: Lexeme) -> list[Lexeme]:
        """An unknown word stays whole, with the case that its ending shows."""
        if word.text in self.names or len(word.text) > _LONGEST_WORD:
            return [word]
        if any(word.text in lexicon.phrases for lexicon in self.lexicons):
            return [word]
        can_be_cut = len(word.text) == word.end - word.start
        if can_be_cut and (numerals := self._numerals(word)):
            return numerals  # `hatvanöt` is 65, and not 60 with an ending
        if inflected := self._inflected(word):
            return [inflected]
        parts = self._compound(word) if can_be_cut else []
        return parts or [word._replace(case=self._case_of(word.text))]

    def stems(self, word: str) -> Iterator[tuple[str, str, Lexicon]]:
        """What it may be a form of, with the role of the ending and the language that has it."""
        for lexicon in self.lexicons:
            cuts = range(len(word) - 1, max(1, len(word) - _LONGEST_ENDING - 1), -1)
            stems = [
                (word[:cut], case) for cut in cuts if (case := lexicon.endings.get(word[cut:]))
            ]
            changed = [
                (old.sub(new, stem), case)
                for old, new in lexicon.stem_changes
                for stem, case in stems
                if old.search(stem)
            ]
            yield from ((stem, case, lexicon) for stem, case in (*stems, *changed))

    def _inflected(self, word: Lexeme) -> Lexeme | None:
        stems = list(self.stems(word.text))
        known = [(stem, case) for stem, case, _ in stems if stem in self.names]
        known += [(stem, case) for stem, case, lexicon in stems if lexicon.takes_endings(stem)]
        return word._replace(stem=known[0][0], case=known[0][1]) if known else None

    def _case_of(self, word: str) -> str:
        cases = (case for stem, case, _ in self.stems(word) if len(stem) > _SHORTEST_PART)
        return next((case for case in cases if case != Role.GLUE), "")

    def _numerals(self, word: Lexeme, start: int = 0) -> list[Lexeme]:
        numerals, length = self.lexicons[0].numerals, len(word.text)
        for end in range(min(length, start + _LONGEST_NUMERAL), start + 1, -1):
            if word.text[start:end] in numerals:
                rest = self._numerals(word, end) if end < length else []
                if rest or end == length:
                    return [piece(word, start, end), *rest]
        last = self._inflected(piece(word, start, length)) if start else None
        return [last] if last and last.stem in numerals else []

    def _compound(self, word: Lexeme) -> list[Lexeme]:
        lexicon, length = self.lexicons[0], len(word.text)
        links, fallback = lexicon.spelling.get("compound_links", ()), list[Lexeme]()
        for cut in range(2, length - 1) if links else ():
            head = self._noun(piece(word, cut, length))
            if head is None:
                continue
            role = lexicon.role_of(head.stem or head.text)
            as_head = [word._replace(stem=head.stem or head.text, case=head.case)]
            firsts = [word.text[:cut].removesuffix(link) for link in links]
            firsts += [stem for stem, *_ in self.stems(word.text[:cut]) if stem in self.names]
            if first := next((first for first in firsts if self._can_lead(first, role)), ""):
                # A `zoutstrooier` is a machine, and says nothing of salt.
                is_thing = role in THINGS and first in self.names and role != Role.CARRIER
                lead = piece(word, 0, cut)._replace(stem=first)
                return as_head if is_thing or not role else [lead, head]
            if role in _ANY_SORT_OF and min(cut, length - cut) >= _SHORTEST_PART:
                fallback = fallback or as_head
        return fallback

    def _noun(self, head: Lexeme) -> Lexeme | None:
        if head.text in self.names or self.lexicons[0].role_of(head.text) in NOMINAL:
            return head
        inflected = self._inflected(head)
        stem = inflected.stem if inflected else ""
        is_noun = stem in self.names or self.lexicons[0].role_of(stem) in NOMINAL
        return inflected if is_noun else None

    def _can_lead(self, first: str, head_role: str) -> bool:
        """Before a name, only a word for its sort: `wegenzout` is salt, but `keukenzout` is not."""
        role = self.lexicons[0].role_of(first)
        if not head_role:
            return role == Role.SORT
        is_day = role in (Role.TODAY, Role.LAST_NIGHT, Role.WEEKEND)
        return first in self.names or (len(first) >= _SHORTEST_PART and (role in NOMINAL or is_day))
