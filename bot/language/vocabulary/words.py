"""A message as words, each of which can be looked up in its sender's languages."""

from collections.abc import Collection, Iterator, Sequence
from functools import cached_property

from bot.language.lexemes import Lexeme, split
from bot.language.vocabulary.forms import Forms
from bot.language.vocabulary.lexicon import ENGLISH, Lexicon, lexicons_for
from bot.language.vocabulary.roles import HAPPENED, PREPOSITIONS, Role
from bot.language.vocabulary.typos import is_typo
from bot.language.vocabulary.unspaced import Unspaced

_NOTHING = Lexeme("", "", 0, 0, False)
_STEM = 3  # letters that no ending changes
_SENTENCE_ENDS = ("", ".", "!", "?", "\n", ";")
_AFTER_A_CLAUSE = {Role.AND, Role.BUT, Role.GREETING, Role.TODAY, Role.YESTERDAY, Role.NOW}
_AFTER_A_CLAUSE |= {Role.LAST_NIGHT, Role.STOCK, *PREPOSITIONS}

Found = dict[str, tuple[str, int]]
"""By list: the meaning of the longest phrase that starts at an index, and the index after it."""
_NONE: Found = {}


class Words(list[Lexeme]):
    """Can be looked into past either end, where there is an empty lexeme."""

    def __init__(
        self, cleaned: str, language: str, names: Collection[str] = (), is_command: bool = False
    ) -> None:
        """`names` are the words in the names of products and sites. `is_command` says that
        the text is an answer or a command's argument, and no report."""
        lexemes, own = split(cleaned), lexicons_for(language)
        self.cleaned, self.spelling = cleaned, own[0].spelling
        self.lexicons = _likeliest_first(own, [x for x in lexemes if x.text not in names])
        self.is_command, self.decimal_mark = is_command, own[0].decimal_mark
        self.forms = Forms(own, names)
        self.unspaced = Unspaced(own[0], names, is_command) if "cluster" in self.spelling else None
        super().__init__(self._cut(_with_endings(lexemes, own[0].digit_endings)))
        self._by_index = dict(enumerate(self))
        self._has_accents = any(word.text != word.spelt for word in self)
        self._found = {index: self._look_up(index) for index in range(len(self))}
        self._roles: dict[int, tuple[Role, int] | None] = {}

    def at(self, index: int) -> Lexeme:
        return self._by_index.get(index, _NOTHING)

    def joined(self, index: int, marks: str) -> bool:
        """Whether that is one of the marks, with digits right behind it and no space around."""
        mark, following = self.at(index), self.at(index + 1)
        return mark.tight and mark.text in marks and following.tight and following.is_digits

    def is_gap(self, index: int) -> bool:
        """Whether a space stands before that word, in a script where it can end a sentence."""
        word, before = self.at(index), self.at(index - 1)
        is_script = self.unspaced is not None and self.unspaced.is_script(word.text)
        return is_script and 0 < before.end < word.start

    def match(self, name: str, index: int) -> tuple[str, int] | None:
        """The meaning of that list's longest phrase that starts there, and the index after it."""
        return self._found.get(index, _NONE).get(name)

    def may_open(self, lists: frozenset[str], index: int) -> bool:
        """Whether digits stand there, or a phrase of any of those lists."""
        return not lists.isdisjoint(self._found[index]) or self[index].is_digits

    def may_hold(self, name_part: str) -> bool:
        """False only if no form of that word, nor a slip for it, is in the message."""
        if self.unspaced and self.unspaced.is_script(name_part):
            return self.unspaced.bare(name_part)[:_STEM] in self.unspaced.bare(self._letters)
        return name_part[:_STEM] in self._letters or any(is_typo(w.text, name_part) for w in self)

    @cached_property
    def _letters(self) -> str:
        return "".join(word.text for word in self if word.is_word or word.is_digits)

    def skip(self, name: str, index: int) -> int:
        """The index after a phrase of that list; 0 if none starts there."""
        found = self._found.get(index, _NONE).get(name)
        return found[1] if found else 0

    def number(self, name: str, index: int) -> tuple[int, int] | None:
        """For a list whose phrases mean numbers."""
        found = self.match(name, index)
        return found and (int(found[0]), found[1])

    def role(self, index: int) -> tuple[Role, int] | None:
        """Some words mean another thing at the start of a sentence, or at the end of a clause."""
        if index not in self._roles:
            self._roles[index] = self._role(index)
        return self._roles[index]

    def _role(self, index: int) -> tuple[Role, int] | None:
        found = self.match("roles", index)
        for name, applies in (("closing", self._closes), ("opening", self._opens)):
            special = self.match(name, index)
            if special and (not found or special[1] >= found[1]) and applies(index, special[1]):
                found = special
        if found and found[0] in HAPPENED and self._lacks_its_tense(self[found[1] - 1]):
            return (Role.WARY if found[1] == index + 1 else Role(found[0])), found[1]
        return found and (Role(found[0]), found[1])

    def _lacks_its_tense(self, word: Lexeme) -> bool:
        """From someone who types accents, `décharge` is not `déchargé`."""
        is_bare = word.text == word.spelt and word.text in self.lexicons[0].unaccented
        is_bare &= word.text.endswith(tuple(self.spelling.get("tense_in_accent", ())))
        return is_bare and self._has_accents

    def _opens(self, index: int, end: int) -> bool:
        before = self.at(index - 1)
        is_greeted = self.lexicons[0].role_of(before.text) == Role.GREETING
        return self.at(index - 1 - is_greeted).text in _SENTENCE_ENDS

    def _closes(self, index: int, end: int) -> bool:
        following, role = self.at(end), self.match("roles", end)
        if role and role[0] in _AFTER_A_CLAUSE:
            return True
        return not (following.is_word or following.is_digits) or self.is_gap(end)

    def _cut(self, lexemes: list[Lexeme]) -> Iterator[Lexeme]:
        for lexeme in lexemes:
            if not lexeme.is_word or lexeme.case:
                yield lexeme
            elif self.unspaced and self.unspaced.is_script(lexeme.text):
                yield from self.unspaced.words_of(lexeme)
            else:
                yield from self.forms.parts_of(lexeme)

    def _look_up(self, index: int) -> Found:
        found: Found = {}
        for lexicon in self.lexicons:
            text, spelt, known = "", "", lexicon.phrases.get
            for end in range(index + 1, len(self) + 1):
                word = self[end - 1]
                if word.spelt != word.text and lexicon.language == ENGLISH:
                    break  # `réception` is not the English word
                stem = word.stem and text + word.stem
                spelt, text = spelt + word.spelt, text + word.text
                for name, meaning in (known(spelt) or known(text) or known(stem) or {}).items():
                    if name not in found or found[name][1] < end:
                        found[name] = meaning, end
                if text not in lexicon.beginnings:
                    break
                spelt, text = f"{spelt} ", f"{text} "
        return found


def _likeliest_first(lexicons: Sequence[Lexicon], lexemes: list[Lexeme]) -> Sequence[Lexicon]:
    """`over`, `most` and `on` mean what they mean in the language that the rest is written in."""
    words = [lexeme.text for lexeme in lexemes if lexeme.is_word and len(lexeme.text) > 1]
    return sorted(lexicons, key=lambda lexicon: -sum(word in lexicon.words for word in words))


def _with_endings(lexemes: list[Lexeme], endings: dict[str, str]) -> list[Lexeme]:
    """Makes one lexeme of `95-ös`, `40%-on` or `Northgate-re`."""
    joined: list[Lexeme] = []
    for lexeme in lexemes:
        case = endings.get(lexeme.text) if lexeme.tight else None
        has_dash = len(joined) > 1 and joined[-1].text == "-" and joined[-1].tight
        is_letter_of_a_code = len(lexeme.text) == 1 and not has_dash  # or the unit of `30t`
        if case and joined and not is_letter_of_a_code and joined[-1].text not in ".,:(/'\n":
            del joined[len(joined) - has_dash :]
            if (
                case == Role.DATE
                and len(joined) > 1
                and joined[-1].text == "."
                and joined[-2].is_digits
            ):
                del joined[-1]  # `11.-én`
            joined[-1] = joined[-1]._replace(end=lexeme.end, case=case)
        else:
            joined.append(lexeme)
    return joined
