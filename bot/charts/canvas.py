"""The look that all charts share."""

import gc
import io
import threading
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.dates import AutoDateLocator, num2date
from matplotlib.figure import Figure

from bot.charts import fonts
from bot.wording import ENGLISH, as_text, say
from core.terms.quantity import exact

# Okabe and Ito's colours, which colour-blind readers tell apart. A shape or a word doubles each.
BLUE, ORANGE, GREEN, RED, PURPLE, SKY = (
    *("#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9"),
)
GREY = "#555555"
PALETTE = (BLUE, RED, GREEN, ORANGE, PURPLE, SKY, GREY)
PHONE_INCHES = 5.4

_DPI = 180
_DAYS_WITHOUT_YEARS = 300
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


_language = ContextVar("language", default=ENGLISH)


@contextmanager
def in_language(language: str) -> Iterator[None]:
    before = _language.set(language)
    try:
        yield
    finally:
        _language.reset(before)


@contextmanager
def figure(width: float, height: float, names: Iterable[str]) -> Iterator[Figure]:
    """In inches. `names` are the users' words that it will show. Call `png` before leaving."""
    words = "".join([*names, written(say("locale.name")), label("now")])
    with _DRAWING, rc_context({**_STYLE, "font.family": fonts.families_for(words)}):
        gc.collect()  # the figure before is full of cycles, and holds some 9 MB
        yield Figure((width, height), dpi=_DPI, layout="constrained")


def png(drawn: Figure) -> bytes:
    content = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
        # Not `savefig`, which draws everything twice.
        FigureCanvasAgg(drawn).print_png(content, metadata={"Software": None})  # type: ignore[no-untyped-call]
    return content.getvalue()


def label(key: str, **values: object) -> str:
    return written(say(f"charts.{key}", **values))


def written(value: object) -> str:
    return as_text(value, _language.get())


def show_numbers(axis: Axis) -> None:
    axis.set_major_formatter(lambda value, _: written(exact(value, places=6)))


def clipped(name: str, most: int) -> str:
    """A name as a chart can show it. The end stays, as that is where long ones differ."""
    name = fonts.legible(name)
    return name if len(name) <= most else f"{name[: most - most // 3 - 1]}…{name[-(most // 3) :]}"


def show_dates(axes: Axes) -> None:
    """With their years only where they span more than one."""
    locator = AutoDateLocator(minticks=3, maxticks=6)  # type: ignore[no-untyped-call]
    first, last = axes.get_xlim()
    key = "date_tick" if last - first < _DAYS_WITHOUT_YEARS else "month_tick"
    axes.xaxis.set_major_locator(locator)
    axes.xaxis.set_major_formatter(lambda x, _: label(key, day=num2date(x).date()))  # type: ignore[no-untyped-call]
