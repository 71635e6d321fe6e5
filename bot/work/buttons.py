"""Buttons under a message."""

from collections.abc import Sequence

from bot.wording import Phrase
from data.letters import Button

Buttons = Sequence[Sequence[Button]]


def button(label: Phrase, verb: str, *arguments: object) -> Button:
    """Pressing it runs the `Action` of that verb. The arguments must fit 64 bytes: use ids."""
    return Button(label, ":".join([verb, *map(str, arguments)]))


def read_button(data: str) -> tuple[str, list[str]]:
    """Its verb and its arguments."""
    verb, *arguments = data.split(":")
    return verb, arguments


def in_rows(buttons: Sequence[Button], width: int = 3) -> Buttons:
    return [buttons[start : start + width] for start in range(0, len(buttons), width)]
