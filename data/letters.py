"""What the bot can send, and how that is stored."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from core.terms.phrases import JOINED, VERBATIM, Phrase
from core.terms.values import value
from data.phrases import dumped, loaded


class Button(NamedTuple):
    label: Phrase
    data: str


@dataclass(frozen=True, slots=True)
class File:
    name: str
    content: bytes

    @property
    def is_picture(self) -> bool:
        return self.name.endswith(".png")


@value
class Message:
    """With a file, the text is its caption."""

    text: Phrase
    buttons: Sequence[Sequence[Button]] = ()
    file: File | None = None
    thread_id: int | None = None
    reply_to: int | None = None
    order_batch: int = 0
    """The orders that it brings a supplier, or tells them more of."""
    is_follow_up: bool = False
    author_id: int = 0
    """Who gets the answers to it, and must be told if it does not arrive."""


@dataclass(frozen=True, slots=True)
class Toast:
    """The passing answer to a press, which also stops the button's spinner."""

    press_id: str
    text: Phrase | None = None


@dataclass(frozen=True, slots=True)
class Menu:
    """Commands with their descriptions, for one chat or else for all."""

    commands: Sequence[tuple[str, Phrase]]
    place: str = ""


Content = Message | Toast | Menu
_EXTRAS = ("thread_id", "reply_to", "order_batch", "is_follow_up", "author_id")
_JSON = json.JSONEncoder(check_circular=False)


def dump_content(content: Content) -> str:
    """Without a file's bytes."""
    if isinstance(content, Toast):
        return json.dumps({"press_id": content.press_id, "text": dumped(content.text)})
    if isinstance(content, Menu):
        return json.dumps({"commands": dumped(content.commands), "place": content.place})
    stored = {"text": dumped(content.text), "buttons": dumped(content.buttons)}
    for name in _EXTRAS:
        if extra := getattr(content, name):
            stored[name] = extra
    if content.file and content.file.name:
        stored["file"] = content.file.name
    return _JSON.encode(stored)


def load_content(text: str, file: bytes | None) -> Content:
    stored = json.loads(text)
    if "press_id" in stored:
        return Toast(stored["press_id"], _label(stored["text"]) if stored["text"] else None)
    if "commands" in stored:
        return Menu([(name, _label(does)) for name, does in stored["commands"]], stored["place"])
    return Message(
        load_text(stored["text"]),
        [[Button(_label(label), data) for label, data in row] for row in stored["buttons"]],
        None if file is None else File(stored["file"], file),
        **{name: stored[name] for name in _EXTRAS if name in stored},
    )


def load_text(stored: Any) -> Phrase:
    """Format 001 stored English HTML, which goes out as it is."""
    return Phrase(VERBATIM, {"html": stored}) if isinstance(stored, str) else loaded(stored)


def _label(stored: Any) -> Phrase:
    is_plain = isinstance(stored, str)
    return Phrase(JOINED, {"by": "", "parts": [stored]}) if is_plain else loaded(stored)
