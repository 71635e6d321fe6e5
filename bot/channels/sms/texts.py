"""A message as an SMS: short, in the GSM alphabet where it can be, with letters for buttons."""

import re
import unicodedata
from string import ascii_uppercase

from anyascii import anyascii

from bot.wording import as_text, say, shortened
from bot.work.buttons import read_button
from data.letters import Button, Message

_GSM = frozenset(
    "@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞÆæßÉ !\"#¤%&'()*+,-./0123456789:;<=>?¡"
    "ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§¿abcdefghijklmnopqrstuvwxyzäöñüà^{}\\[~]|€"
)
_STAND_INS = str.maketrans(
    {
        "✅": "OK",
        "❓": "?",
        "❗": "!",
        "⚠": "!",
        "ő": "ö",
        "ű": "ü",
        "Ő": "Ö",
        "Ű": "Ü",
        "·": "-",
        "→": ">",
    }
)
_MOST_GSM, _MOST_OTHER = 600, 330  # four parts, and five
_BY_LETTER = ("answer", "guide", "language")


def is_gsm(text: str) -> bool:
    return _GSM.issuperset(text)


def lettered(message: Message) -> dict[str, Button]:
    """Only a question's. Undo has a word of its own, and the rest is not for an operator."""
    buttons = (b for row in message.buttons for b in row if read_button(b.data)[0] in _BY_LETTER)
    return dict(zip(ascii_uppercase, buttons, strict=False))


def text_of(message: Message, language: str) -> str:
    """What is too long is cut, but never its choices."""
    choices = [say("sms.choice", letter=n, label=b.label) for n, b in lettered(message).items()]
    body, *tail = (plain(as_text(part, language, brief=True)) for part in (message.text, *choices))
    most = _MOST_GSM if is_gsm(body + "".join(tail)) else _MOST_OTHER
    return "\n".join([plain(shortened(body, most)), *tail])


def plain(text: str) -> str:
    """One sign outside the alphabet would make the whole of it take twice the room."""
    signs = (sign if sign in _GSM else _stand_in(sign) for sign in text.translate(_STAND_INS))
    return re.sub(r"^ +| +$", "", re.sub(r"\n{2,}", "\n", "".join(signs)), flags=re.MULTILINE)


def _stand_in(sign: str) -> str:
    """Pictures go, Latin letters lose their accents, and other scripts stay."""
    kind, name = unicodedata.category(sign), unicodedata.name(sign, "")
    if kind in ("So", "Cf") or name.startswith("VARIATION"):
        return ""
    return anyascii(sign) if name.startswith("LATIN") or kind[0] in "PZS" or kind == "No" else sign
