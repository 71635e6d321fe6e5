"""Multinomial logistic regression with dropout, for all languages at once.

A clue that names no word has one weight that all languages share, and one of each language's own
on top of it. So what Hungarian teaches about a figure behind a delivery also helps Thai.

In each round, some clues of every example are hidden, and in half of them all of the grammar's.
The words then learn to speak for themselves, and can contradict a grammar that is wrong.
"""

from collections import Counter
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.special import softmax

from bench.weighing.examples import Example
from bot.language.weighing.outline import GRAMMAR
from bot.language.weighing.weights import ANY_WORD, SCALE

Column = tuple[str, str]
"""A language, or none, and a clue."""
Table = dict[str, list[int]]

_LEAST_SEEN = 2
_LEAST_SPREAD = 8  # hundredths; a clue that moves the answers less is left out
_ROUNDS, _BATCH = 16, 128
_HIDDEN, _GRAMMAR_HIDDEN = 0.3, 0.5
_WORD_RATE, _SHARED_RATE, _OWN_RATE = 0.22, 0.07, 0.05
_OPEN = 0.6  # the part of the chance that a label decides, where the message may be asked about
_TEMPERATURE = 1.2  # at which the chances come true on messages that were set aside


def fit(examples: Sequence[Example], answers: int) -> dict[str, Table]:
    """Each language's weights, by clue."""
    seen = Counter(column for example in examples for column in _columns(example))
    columns = sorted(column for column, times in seen.items() if times >= _LEAST_SEEN)
    places = {column: n for n, column in enumerate(columns)}
    rows = [[places[c] for c in _columns(example) if c in places] for example in examples]
    starts = np.cumsum([0, *map(len, rows)])
    clues = csr_array((np.ones(starts[-1]), np.concatenate(rows), starts))
    right = np.eye(answers)[[example.answer for example in examples]]
    is_open = np.array([example.may_ask for example in examples])
    right[is_open] = _OPEN * right[is_open] + (1 - _OPEN) / answers
    weights = _learnt(clues, right, columns) / _TEMPERATURE
    languages = sorted({example.language for example in examples})
    return {language: _table(language, columns, weights) for language in languages}


def _columns(example: Example) -> list[Column]:
    shared = [("", clue) for clue in example.clues if "'" not in clue]
    return shared + [(example.language, clue) for clue in example.clues]


def _learnt(
    clues: csr_array, right: NDArray[np.float64], columns: list[Column]
) -> NDArray[np.float64]:
    """By AdaGrad. The result is the mean of the later half of the rounds."""
    chance = np.random.default_rng(0)
    is_grammars = np.array([clue.startswith(GRAMMAR) for _, clue in columns])
    rates = np.array(
        [_WORD_RATE if "'" in c else _OWN_RATE if own else _SHARED_RATE for own, c in columns]
    )
    weights, squares = np.zeros((len(columns), right.shape[1])), np.full(len(columns), 0.3)
    total = np.zeros_like(weights)
    for turn in range(_ROUNDS):
        order = chance.permutation(len(right))
        shown = clues[order]
        lacks_grammar = np.repeat(
            chance.random(len(order)) < _GRAMMAR_HIDDEN, np.diff(shown.indptr)
        )
        is_hidden = (chance.random(shown.nnz) < _HIDDEN) | (
            lacks_grammar & is_grammars[shown.indices]
        )
        shown.data = ~is_hidden / (1 - _HIDDEN)
        for start in range(0, len(order), _BATCH):
            batch = shown[start : start + _BATCH]
            used, places = np.unique(batch.indices, return_inverse=True)
            batch = csr_array((batch.data, places, batch.indptr))
            errors = softmax(batch @ weights[used], axis=1) - right[order[start : start + _BATCH]]
            slopes = batch.T @ errors
            squares[used] += (slopes**2).sum(axis=1)
            weights[used] -= (rates[used] / np.sqrt(squares[used]))[:, None] * slopes
        total += weights * (2 * turn >= _ROUNDS)
    return total / (_ROUNDS // 2)


def _table(language: str, columns: list[Column], weights: NDArray[np.float64]) -> Table:
    """It keeps every word that has been met, whatever its weight."""
    sums: dict[str, NDArray[np.float64]] = {}
    for (own, clue), row in zip(columns, weights, strict=True):
        if own in ("", language):
            sums[clue] = sums.get(clue, 0) + SCALE * row
    return {
        clue: np.rint(row).astype(int).tolist()
        for clue, row in sorted(sums.items())
        if np.ptp(row) >= _LEAST_SPREAD or clue.startswith(ANY_WORD)
    }
