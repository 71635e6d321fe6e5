"""Keeps every message within Telegram's limits, whatever the names in it."""

from dataclasses import replace
from itertools import chain

from markupsafe import escape

from bot.wording import as_text
from data.outbox import Message

TEXT_LIMIT = 4096
CAPTION_LIMIT = 1024
TOAST_LIMIT = 200


def length(markup: str) -> int:
    """As Telegram counts it: after markup, in UTF-16 units."""
    return len(as_text(markup).encode("utf-16-le", "replace")) // 2


def shortened(text: str, limit: int) -> str:
    """Plain text, cut to at most that many characters."""
    return text if len(text) <= limit else text[: limit - 1] + "…"


def split(message: Message) -> list[Message]:
    """As many messages as it takes, cut between lines. The last has the buttons or the file."""
    limit = CAPTION_LIMIT if message.file else TEXT_LIMIT
    if len(message.text) <= limit // 2 or length(message.text) <= limit:
        return [message]
    texts = _pages(str(message.text))
    if message.file:
        texts.append("")
    leading = [replace(message, text=text, buttons=(), file=None) for text in texts[:-1]]
    return [*leading, replace(message, text=texts[-1])]


def _pages(text: str) -> list[str]:
    pages: list[list[str]] = [[]]
    used = 0
    for line in chain.from_iterable(map(_pieces, text.split("\n"))):
        needed = length(line) + 1
        if used + needed > TEXT_LIMIT + 1:
            pages.append([])
            used = 0
        pages[-1].append(line)
        used += needed
    return [text for page in pages if (text := "\n".join(page).strip("\n"))]


def _pieces(line: str) -> list[str]:
    if length(line) <= TEXT_LIMIT:
        return [line]
    text, step = as_text(line), TEXT_LIMIT // 2  # a character is at most two units
    return [str(escape(text[start : start + step])) for start in range(0, len(text), step)]
