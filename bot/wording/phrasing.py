"""Makes phrases. A plain string among their values or parts is users' text, and stays text."""

from collections.abc import Iterable

from core.stock.stock_point import StockPoint
from core.terms.phrases import JOINED, Phrase
from core.terms.reasons import Reason

Part = Phrase | str


def say(key: str, /, **values: object) -> Phrase:
    """A sentence with plural forms is chosen by the value `n`. Give times in the reader's zone."""
    return Phrase(key, values)


def say_about(point: StockPoint, key: str, /, **values: object) -> Phrase:
    """As `say`, with the stock point's `site`, `product` and `unit` among the values."""
    names = {"site": point.site.name, "product": point.product, "unit": point.unit}
    return Phrase(key, names | values)


def explain(point: StockPoint, reason: Reason) -> Phrase:
    return say_about(point, f"reasons.{reason.key}", **reason.values)


def worded(*reasons: Reason) -> Phrase:
    """Reasons that are about no one stock point, a line each."""
    return lines(say(f"reasons.{reason.key}", **reason.values) for reason in reasons)


def joined(by: str, parts: Iterable[object]) -> Phrase:
    return Phrase(JOINED, {"by": by, "parts": list(parts)})


def lines(*parts: Part | Iterable[Part] | None) -> Phrase:
    """One below the other. None is left out, and "" is an empty line."""
    found: list[Part] = []
    for part in parts:
        if isinstance(part, Part):
            found.append(part)
        elif part is not None:
            found += part
    return joined("\n", found)


def shortened(text: str, limit: int) -> str:
    """Plain text, cut to at most that many characters."""
    return text if len(text) <= limit else text[: limit - 1] + "…"
