"""Cuts a script that has no spaces, such as Thai, into words.

Of all ways to cut it between letter clusters, the one is taken that leaves the least unknown, and
then has the fewest words. What is unknown stays in one piece, for the grammar to doubt.
"""

import re
from collections.abc import Collection
from itertools import accumulate

from bot.language.lexemes import Lexeme
from bot.language.vocabulary.forms import piece
from bot.language.vocabulary.lexicon import Lexicon

_LONGEST_WORD = 16  # clusters
_SHORTEST_NAME_PART = 5  # letters
_WORD, _NAME, _NAME_PART, _UNKNOWN_PIECE, _UNKNOWN_CLUSTER = 10, 9, 14, 12, 12  # costs


class Unspaced:
    def __init__(self, lexicon: Lexicon, names: Collection[str], is_command: bool) -> None:
        self._words = lexicon.words
        self._more_words = lexicon.command_words if is_command else set()
        self._alike = str.maketrans(*lexicon.spelling["alike_letters"])
        self._cluster = re.compile(lexicon.spelling["cluster"])
        self._marks: re.Pattern[str] = re.compile(lexicon.spelling["optional_marks"])
        # A name is also known with other tone marks, and by its beginning.
        whole = {self.bare(name): (_NAME, name) for name in sorted(names) if self.is_script(name)}
        parts = (name[:end] for name in whole for end in range(_SHORTEST_NAME_PART, len(name)))
        self._names = dict.fromkeys(parts, (_NAME_PART, "")) | whole
        self._initials = {name[:1] for name in whole}

    def is_script(self, word: str) -> bool:
        return self._cluster.match(word) is not None

    def words_of(self, run: Lexeme) -> list[Lexeme]:
        clusters = re.findall(f"{self._cluster.pattern}|.", run.text)
        cuts = [0, *accumulate(map(len, clusters))]
        # For each cut: the cost so far, where its last piece starts, and that piece's word.
        best: list[tuple[int, int, str]] = [(0, 0, run.text)]
        may_open_a_name = [self.bare(cluster)[:1] in self._initials for cluster in clusters]
        for end in range(1, len(cuts)):
            cost, start, word = best[-1]
            opened = (cost + _UNKNOWN_PIECE, end - 1) if word else (cost, start)
            options = [(opened[0] + _UNKNOWN_CLUSTER, opened[1], "")]
            for start in range(max(0, end - _LONGEST_WORD), end):
                text = run.text[cuts[start] : cuts[end]]
                if len(text) > 1 and (text in self._words or text in self._more_words):
                    options.append((best[start][0] + _WORD, start, text))
                elif may_open_a_name[start] and (name := self._name(text)):
                    options.append((best[start][0] + name[0], start, name[1] or text))
            best.append(min(options))
        words, end = [], len(cuts) - 1
        while end:
            _, start, word = best[end]
            found = piece(run, cuts[start], cuts[end])
            words.append(found if word in ("", found.text) else found._replace(stem=word))
            end = start
        return words[::-1]

    def bare(self, text: str) -> str:
        return self._marks.sub("", text).translate(self._alike)

    def _name(self, text: str) -> tuple[int, str] | None:
        return self._names.get(self.bare(text)) if len(text) > 2 else None
