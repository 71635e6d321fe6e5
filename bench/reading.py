"""How well, and how fast, messages are read that no list, rule or weight was made with."""

import time
from collections.abc import Iterator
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
_TARGETS = (
    ("short reports at once", "short", (RIGHT,), 0.92),
    ("sentences at once", "sentence", (RIGHT,), 0.8),
    ("sentences within one press", "sentence", (RIGHT, ASKED), 0.95),
)


def measure() -> list[Row]:
    return [row for path in sorted(_UNSEEN.glob("*.tsv")) for row in _rows(path)]


def _rows(path: Path) -> Iterator[Row]:
    language = language_of(path)
    graded = [(group, result) for _, group, result in grade(path, language, TODAY)]
    for what, group, good, least in _TARGETS:
        if results := [result for its, result in graded if its == group]:
            share = mean(result in good for result in results)
            yield f"{path.stem}: {what}", f"{share:.0%}", f"at least {least:.0%}", share >= least
    misread = sum(result == MISREAD for _, result in graded)
    yield f"{path.stem}: misread", f"{misread} of {len(graded)}", "none", not misread
    times = sorted(_milliseconds(site, text, language) for site, text, *_ in cases(path))
    took = f"{mean(times):.1f} ms, the slowest in a hundred {times[-len(times) // 100]:.1f}"
    yield f"{path.stem}: time a message", took, "under 2 ms", mean(times) < 2


def _milliseconds(site: str, text: str, language: str) -> float:
    start = time.process_time()
    statements_of(site, text, language, TODAY)
    return 1000 * (time.process_time() - start)
