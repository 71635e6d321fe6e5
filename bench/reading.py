"""How well, and how fast, messages are read that no list, rule or weight was made with."""

import time
from collections import Counter
from pathlib import Path
from statistics import mean

from bench import Row
from tests.language.grading import (
    ASKED,
    MISREAD,
    RIGHT,
    TODAY,
    cases,
    grade,
    language_of,
    statements_of,
)

_UNSEEN = Path(__file__).with_name("weighing") / "unseen"


def measure() -> list[Row]:
    return [row for path in sorted(_UNSEEN.glob("*.tsv")) for row in _rows(path)]


def _rows(path: Path) -> list[Row]:
    language = language_of(path)
    results = Counter((group, result) for _, group, result in grade(path, language, TODAY))

    def share(group: str, *good: str) -> float:
        total = sum(n for (its, _), n in results.items() if its == group)
        return sum(results[group, result] for result in good) / total

    shares = share("short", RIGHT), share("sentence", RIGHT), share("sentence", RIGHT, ASKED)
    misread = sum(n for (_, result), n in results.items() if result == MISREAD)
    times = sorted(_milliseconds(site, text, language) for site, text, *_ in cases(path))
    return [
        (
            f"{path.stem}: short reports, sentences, sentences in one press, misread",
            ", ".join([*(f"{its:.0%}" for its in shares), f"{misread} of {results.total()}"]),
            "92%, 80%, 95%, none",
            shares[0] >= 0.92 and shares[1] >= 0.8 and shares[2] >= 0.95 and not misread,
        ),
        (
            f"{path.stem}: time a message",
            f"{mean(times):.1f} ms, the slowest in a hundred {times[-len(times) // 100]:.1f}",
            "under 2 ms",
            mean(times) < 2,
        ),
    ]


def _milliseconds(site: str, text: str, language: str) -> float:
    start = time.process_time()
    statements_of(site, text, language, TODAY)
    return 1000 * (time.process_time() - start)
