"""The look that all charts share, and fonts for names in any script."""

import io
import threading
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from typing import Any

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager
from matplotlib.ft2font import FT2Font

from bot.wording import as_text, say

# Okabe and Ito's colours, which colour-blind readers tell apart. A shape or a word doubles each.
BLUE, ORANGE, GREEN, RED, PURPLE, SKY = (
    *("#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9"),
)
GREY = "#555555"
PALETTE = (BLUE, RED, GREEN, ORANGE, PURPLE, SKY, GREY)
PHONE_INCHES = 5.4

_DPI = 180
_FONT = "DejaVu Sans"
_STYLE: dict[Any, object] = {
    "font.size": 11,
    "text.parse_math": False,  # else a name with `$` is taken for a formula
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-6, 13),
    "grid.color": "#dddddd",
    "legend.frameon": False,
    "legend.fontsize": 10,
    "figure.titlesize": 13,
    "figure.titleweight": "bold",
}
_DRAWING = threading.Lock()  # matplotlib's settings and fonts are shared between threads


@contextmanager
def figure(width: float, height: float, names: Iterable[str]) -> Iterator[Figure]:
    """In inches. `names` are the users' words that it will show. Call `png` before leaving."""
    with _DRAWING:
        families = dict.fromkeys([_FONT, *map(_family_with, sorted(set("".join(names))))])
        with rc_context({**_STYLE, "font.family": list(families)}):
            yield Figure((width, height), dpi=_DPI, layout="constrained")


def png(drawn: Figure) -> bytes:
    content = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
        drawn.savefig(content, format="png", metadata={"Software": None})
    return content.getvalue()


def label(key: str, **values: object) -> str:
    return as_text(say(f"charts.{key}", **values))


def clipped(name: str, most: int) -> str:
    """The end stays, since that is where long names tend to differ."""
    return name if len(name) <= most else f"{name[: most - most // 3 - 1]}…{name[-(most // 3) :]}"


def show_dates(axes: Axes) -> None:
    locator = AutoDateLocator(minticks=3, maxticks=7)  # type: ignore[no-untyped-call]
    formats = ["%Y", "%b", "%d %b", "%H:%M", "%H:%M", "%S"]
    zero_formats = ["", "%b %Y", "%d %b", "%d %b", "%H:%M", "%H:%M"]
    axes.xaxis.set_major_locator(locator)
    axes.xaxis.set_major_formatter(
        ConciseDateFormatter(locator, None, formats, None, zero_formats, False)  # type: ignore[no-untyped-call]
    )


@cache
def _family_with(character: str) -> str:
    """The first installed font that has it."""
    if character.isascii():
        return _FONT
    for font in sorted(fontManager.ttflist, key=lambda font: (font.name != _FONT, font.name)):
        is_plain = font.style == "normal" and not font.name.startswith(
            ("Last Resort", "cm", "STIX")
        )
        with suppress(OSError, RuntimeError):
            if is_plain and FT2Font(font.fname).get_char_index(ord(character)):
                return font.name
    return _FONT
