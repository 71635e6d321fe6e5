"""From the Bot API's raw updates to the conversation's events.

They are read as plain dicts: the library fails a whole batch on one that it cannot parse.
"""

from datetime import UTC, datetime
from typing import Any, Literal

from bot.chat.events import Event, Pressed, Said
from core.stock.addresses import TELEGRAM, Address

Update = dict[str, Any]
ALLOWED_UPDATES = ["message", "edited_message", "callback_query", "my_chat_member"]

_LONGEST_NAME = 64
_ATTACHMENTS: dict[str, Literal["photo", "voice", "sticker", "document", "other"]] = {
    "photo": "photo",
    "voice": "voice",
    "video_note": "voice",
    "sticker": "sticker",
    "animation": "sticker",  # it has a `document` too, so it must come before that
    "document": "document",
    "audio": "voice",
    "video": "other",
}


def event_of(update: Update, bot_id: int) -> Event | None:
    """None for what is none of our business. Raises on a message or press that is malformed."""
    if press := update.get("callback_query"):
        message = press["message"]
        data, press_id = _text(press.get("data", "")), _text(str(press["id"]))
        return Pressed(press_id=press_id, data=data, **_origin(press["from"], message))
    message = update.get("message") or update.get("edited_message")
    if not message or message.get("is_automatic_forward"):
        return None
    text = _text(message.get("text") or message.get("caption") or "")
    attachment = _ATTACHMENTS.get(next(filter(message.__contains__, _ATTACHMENTS), ""))
    is_edit = "edited_message" in update
    is_service = attachment is None and message["chat"]["id"] < 0
    if not text and (
        is_service or "pinned_message" in message or (is_edit and "location" in message)
    ):
        return None  # somebody joined, a pin, or a live location that moved
    file = message["document"] if attachment == "document" else {}
    quoted = message.get("reply_to_message", {})  # in a topic, its first message if no other
    origin, place = message.get("forward_origin"), message.get("location")
    return Said(
        text=text,
        sent_at=datetime.fromtimestamp(_number(message["date"]), UTC),
        edited=is_edit,
        anonymous="sender_chat" in message,
        replies_to_bot=quoted.get("from", {}).get("id") == bot_id
        and "forum_topic_created" not in quoted,
        attachment=attachment or ("" if text else "other"),
        location=place and (float(place["latitude"]), float(place["longitude"])),
        album=_text(str(message.get("media_group_id", ""))),
        forwarded_from=origin and datetime.fromtimestamp(_number(origin["date"]), UTC),
        is_our_own=bool(origin) and origin.get("sender_user", {}).get("id") == bot_id,
        file_id=_text(file.get("file_id", "")),
        file_name=_text(file.get("file_name", "")),
        file_size=_number(file.get("file_size", 0)),
        **_origin(message["from"], message),
    )


def moved_chat(update: Update) -> tuple[Address, Address] | None:
    """A group's old and new id, when it has become a supergroup."""
    message = update.get("message") or {}
    if "migrate_to_chat_id" not in message:
        return None
    return _address(message["chat"]["id"]), _address(message["migrate_to_chat_id"])


def joined_chat(update: Update) -> Address | None:
    """A group that has taken the bot in, or someone who has unblocked it."""
    change = update.get("my_chat_member")
    is_in = change and change["new_chat_member"]["status"] in ("member", "administrator")
    return _address(change["chat"]["id"]) if change and is_in else None


def seen_mark(update: Update, event: Event) -> str:
    """More than the update's id, since ids start again at random after a quiet week."""
    what = (
        event.press_id if isinstance(event, Pressed) else f"{event.chat.place} {event.message_id}"
    )
    return f"update {update['update_id']} {what}"


def _origin(sender: dict[str, Any], message: dict[str, Any]) -> dict[str, Any]:
    name = f"{_text(sender.get('first_name') or '')} {_text(sender.get('last_name') or '')}"
    in_topic = message.get("is_topic_message")
    return {
        "language": _text(sender.get("language_code") or ""),
        "sender": _address(sender["id"]),
        "sender_name": " ".join(name.split())[:_LONGEST_NAME] or str(sender["id"]),
        "chat": _address(message["chat"]["id"]),
        "message_id": _number(message["message_id"]),
        "thread_id": _number(message["message_thread_id"]) if in_topic else None,
    }


def _address(chat_id: object) -> Address:
    return Address.of(TELEGRAM, _number(chat_id))


def _number(value: object) -> int:
    if type(value) is not int or abs(value) >= 2**63:
        raise ValueError(f"{value!r} is not an id or a time")
    return value


def _text(value: str) -> str:
    """Without half a surrogate pair, which JSON can carry and SQLite cannot."""
    return value if value.isascii() else value.encode(errors="replace").decode()
