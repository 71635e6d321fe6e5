"""A word that a crew has explained the same way twice can be kept as one of their site's."""

from bot.chat.events import Event, Pressed
from bot.chat.lookup import id_argument, point_in_scope
from bot.chat.recording.drafts import Draft
from bot.chat.turn import RefusalError, Turn
from bot.language.statement import ANY_KIND
from bot.wording import Phrase, say, say_about
from bot.work.audience import deciders
from bot.work.buttons import button
from core.stock.ledger import Kind
from core.stock.people import SUPERVISORS
from core.stock.stock_point import StockPoint
from core.terms.names import name_key
from data.letters import Message

_MOST_WORDS = 2


def settled(turn: Turn[Event], point: StockPoint, draft: Draft, answer: str) -> None:
    word = name_key(draft.unclear).strip(".:")
    is_a_word = word and len(word.split()) <= _MOST_WORDS and not any(c.isdigit() for c in word)
    if not is_a_word or answer not in ANY_KIND or draft.has_verb:
        return
    if word_id := turn.store.site_words.settled(point.site.id, word, Kind(answer)):
        choices = [button(say(f"words.{v}_button"), "word", word_id, v) for v in ("keep", "drop")]
        for reader in deciders(turn.store, point, turn.now):
            if reader.has_buttons:
                turn.send(reader, Message(_about(point, "offer", word, Kind(answer)), [choices]))


def press(turn: Turn[Pressed], arguments: list[str]) -> None:
    found = turn.store.site_words.find(id_argument(arguments))
    if found is None:
        raise RefusalError(say("conversation.old_button"))
    point, is_kept = point_in_scope(turn, found.point_id, SUPERVISORS), arguments[1:] == ["keep"]
    turn.store.site_words.keep(found.id, is_kept)
    undo = "forget" if is_kept else "keep"
    turn.replace(
        _about(point, "kept" if is_kept else "dropped", found.word, found.kind),
        [[button(say(f"words.{undo}_button"), "word", found.id, undo)]],
    )


def _about(point: StockPoint, key: str, word: str, kind: Kind) -> Phrase:
    return say_about(point, f"words.{key}", word=word, kind=say(f"recording.all_buttons.{kind}"))
