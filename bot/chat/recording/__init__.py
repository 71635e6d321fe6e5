"""Reports from the field: recording them, asking back, and taking them back.

    text ─hearing─▶ lines ─meaning, checks─▶ outcomes ─recorder─▶ entries and questions

A report stores its lines: what was said, and the answers so far. An answer, an edit and an undo
only change those, and the same path is run again.
"""

from bot.chat.feature import Action, Command, Feature, Listener
from bot.chat.recording import answers, guide, history, undoing, words
from bot.chat.recording.asking import DOUBT
from bot.chat.recording.hearing import hear
from bot.work.buttons import read_button
from core.stock.people import REPORTERS, SUPERVISORS

__all__ = ["FEATURE", "hear", "question_behind"]

FEATURE = Feature(
    commands=(
        Command("count", guide.start, REPORTERS),
        Command("undo", undoing.undo_latest, REPORTERS),
        Command("history", history.show, REPORTERS, slow=True),
    ),
    actions=(
        Action("answer", answers.press, REPORTERS),
        Action("undo", undoing.undo_pressed, REPORTERS),
        Action("strike", undoing.undo_entry, REPORTERS),
        Action("word", words.press, SUPERVISORS),
        Action("guide", guide.press, REPORTERS),
    ),
    listeners=(
        Listener(DOUBT, answers.typed, REPORTERS),
        Listener(guide.GUIDE, guide.typed, REPORTERS),
    ),
)


def question_behind(data: str) -> int | None:
    """The id of the question that a button of ours answers, if it answers one."""
    match read_button(data):
        case ("answer", [question_id, *_]) | ("guide", ["skip" | "stop", question_id]):
            return int(question_id)
    return None
