"""One language's weights, from `bot/wording/weights`. They are loaded when first needed."""

from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from math import exp

import numpy as np
from numpy.typing import NDArray

from bot.language.statement import ANY_KIND

ANSWERS = {"kind": (*ANY_KIND, "none"), "day": ("yes", "no"), "order": ("after", "before")}
"""By topic. A clue has a weight for each answer."""
ANY_WORD = "any "
"""Opens the clue that a word stands anywhere in the message."""
SCALE = 100  # weights are kept as whole hundredths


class Weights:
    """Only the clues' hashes are kept, which takes a tenth of the memory."""

    def __init__(self, table: str) -> None:
        """A line is a clue, a tab, and a weight for each answer."""
        rows = [line.split("\t") for line in table.splitlines() if not line.startswith("#")]
        hashes = np.array([hash(clue) for clue, _ in rows])
        order = hashes.argsort()
        self._hashes = hashes[order]
        self._weights: NDArray[np.int16] = np.loadtxt([row for _, row in rows], np.int16)[order]

    def of(self, clues: Iterable[str]) -> NDArray[np.int16]:
        """A row for each that is known."""
        hashes = np.fromiter(map(hash, clues), np.int64)
        places = self._hashes.searchsorted(hashes) % len(self._hashes)
        known: NDArray[np.intp] = places[self._hashes[places] == hashes]
        return self._weights[known]

    def has_met(self, word: str) -> bool:
        return len(self.of([ANY_WORD + word])) > 0

    def chances(self, clues: Iterable[str]) -> list[float]:
        """Of each answer."""
        odds = [exp(score / SCALE) for score in self.of(clues).sum(axis=0).tolist()]
        return [each / sum(odds) for each in odds]


@cache
def weights_for(language: str) -> dict[str, Weights] | None:
    """By topic. A language without any is read by the grammar alone."""
    folder = files("bot.wording").joinpath("weights", language)
    if not folder.is_dir():
        return None
    return {topic: Weights(folder.joinpath(f"{topic}.tsv").read_text("utf-8")) for topic in ANSWERS}
