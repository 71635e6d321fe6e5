"""The clues that count most for and against each figure's likeliest kind."""

from collections.abc import Iterator

from bot.language.grammar.leftovers import quote
from bot.language.parsing import parse_message
from bot.language.weighing import kinds
from bot.language.weighing.weights import ANSWERS, SCALE, weights_for
from tests.harness.network import local
from tests.language.grading import TODAY, points_of

_SHOWN = 10


def explained(text: str, site: str, language: str) -> Iterator[str]:
    now, answers = local(f"{TODAY} 07:30"), ANSWERS["kind"]
    parsed = parse_message(text, points_of(site, language), now, tuple, language, {})
    weights = weights_for(parsed.outline.language)["kind"]
    for figure in parsed.outline.figures(parsed.claims):
        clues = sorted(kinds.clues(figure))
        chances = weights.chances(clues)
        best, second = sorted(range(len(answers)), key=lambda n: -chances[n])[:2]
        shares = ", ".join(f"{a} {chance:.0%}" for a, chance in zip(answers, chances, strict=True))
        yield f"{quote(parsed.cleaned, figure.claim.segment.tokens)}: {shares}"
        yield f"  for {answers[best]}, against {answers[second]}:"
        margins = {c: row[best] - row[second] for c in clues for row in weights.of([c]).tolist()}
        for clue in sorted(margins, key=lambda clue: -abs(margins[clue]))[:_SHOWN]:
            yield f"  {margins[clue] / SCALE:+6.2f}  {clue}"
