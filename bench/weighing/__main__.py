"""Fits the reader's weights anew, or shows which clues decide a message.

python -m bench.weighing
python -m bench.weighing "dumped 48 t in the dome" --site depot --language en
"""

from argparse import ArgumentParser
from pathlib import Path

from bench.weighing.examples import examples_of
from bench.weighing.explaining import explained
from bench.weighing.fitting import fit
from bot.language.weighing.weights import ANSWERS
from tests.language.grading import ALIASES, CORPUS, SITES, UNDATED

_MESSAGES = Path(__file__).with_name("messages")
_WEIGHTS = Path(__file__).parents[2] / "bot" / "wording" / "weights"
_HARD = ("forms", "traps")  # made to be misread, and so counted twice


def refit() -> None:
    examples = []
    for path in sorted([*_MESSAGES.glob("*.tsv"), *CORPUS.glob("*.tsv")]):
        found = [e for e in examples_of(path) if e.topic == "kind" or path.stem not in UNDATED]
        examples += found * (1 + (path.stem in _HARD))
    for topic, answers in ANSWERS.items():
        heading = f"# Written by `make weights`. Weights for: {', '.join(answers)}.\n"
        for language, table in fit([e for e in examples if e.topic == topic], len(answers)).items():
            lines = (f"{clue}\t{' '.join(map(str, row))}\n" for clue, row in table.items())
            (_WEIGHTS / language).mkdir(parents=True, exist_ok=True)
            (_WEIGHTS / language / f"{topic}.tsv").write_text(heading + "".join(lines), "utf-8")
            print(f"{language} {topic}: {len(table):,} clues")


parser = ArgumentParser(prog="python -m bench.weighing", description=__doc__)
parser.add_argument("message", nargs="?")
parser.add_argument("--site", choices=SITES, default="depot")
parser.add_argument("--language", choices=ALIASES, default="en")
arguments = parser.parse_args()
if arguments.message:
    print(*explained(arguments.message, arguments.site, arguments.language), sep="\n")
else:
    refit()
