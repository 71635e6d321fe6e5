"""The settings that are not plain numbers, from a cell and back."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from datetime import time
from decimal import Decimal
from functools import cache, partial
from itertools import pairwise
from typing import TypeVar
from zoneinfo import available_timezones

from core.stock.stock_point import LevelTable
from core.stock.tanker import MOST_COMPARTMENTS
from core.terms.calendar import EVERY_DAY, Weekdays, country_code
from core.terms.names import name_key
from core.terms.quantity import plain
from core.terms.reasons import Month, because
from core.terms.season import MONTH_NAMES, Season
from data.sheets.cells.dates import read_time
from data.sheets.cells.numbers import NumberReader
from data.sheets.cells.text import Cell, CellError, did_you_mean, name_of, text_of
from data.sheets.network.value_words import (
    WEEKDAY_NAMES,
    Cycle,
    country_called,
    in_english,
    without_hour_word,
)
from data.sheets.words.calendar import month_of

_DAY_SETS = dict.fromkeys(("daily", "every day", ""), EVERY_DAY.days) | {
    "weekdays": frozenset(range(5))
}
_NONE = "none"
_PLAIN = NumberReader(".")

T = TypeVar("T")
DipChart = tuple[tuple[Decimal, Decimal], ...]


def read_aliases(cell: Cell) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, map(name_of, text_of(cell).split("|")))))


def read_timezone(cell: Cell) -> str:
    zones = _timezones()
    if name_key(text_of(cell)) not in zones:
        hint = did_you_mean(text_of(cell), zones.values())
        raise CellError("not_a_timezone", hint=hint or because("network.timezone_like"))
    return zones[name_key(text_of(cell))]


@cache
def _timezones() -> dict[str, str]:
    return {name_key(zone): zone for zone in available_timezones()}


def read_country(cell: Cell) -> str:
    code = country_code(text_of(cell)) or country_code(country_called(text_of(cell)))
    if code is None:
        raise CellError("not_a_country")
    return code


def read_count_by(cell: Cell) -> time:
    return read_time(without_hour_word(cell) if isinstance(cell, str) else cell).replace(second=0)


def read_weekdays(cell: Cell) -> Weekdays:
    return _in_any_language(cell, "days", _weekdays)


def _weekdays(text: str) -> Weekdays:
    def weekday(word: str) -> int | None:
        named = (n for n, day in enumerate(WEEKDAY_NAMES) if word[1:] and day.startswith(word))
        return next(named, None)

    text, excepts = re.subn(r"[ ,;]*except (public )?holidays?$", "", text)
    days = _DAY_SETS.get(text) or _spans(text, weekday, range(7), "days_like")
    return Weekdays(days, bool(excepts))


def read_some_weekdays(cell: Cell) -> Weekdays:
    weekdays = read_weekdays(cell)
    if not weekdays.days:
        raise CellError("no_days")
    return weekdays


def write_weekdays(weekdays: Weekdays) -> str:
    spans = _written_spans(sorted(weekdays.days), lambda day: WEEKDAY_NAMES[day][:3], 7)
    return f"{spans} except holidays" if weekdays.except_holidays else spans


def show_weekdays(weekdays: Weekdays) -> object:
    spans = _shown_spans(sorted(weekdays.days), lambda day: because(f"values.days.{day}"), 7)
    return because("values.except_holidays", days=spans) if weekdays.except_holidays else spans


def read_month(cell: Cell) -> int:
    month = getattr(cell, "month", None) or _month(name_key(text_of(cell)).removesuffix(".0"))
    if month is None:
        raise CellError("not_a_month")
    return month


def read_months(cell: Cell) -> frozenset[int]:
    read = partial(_spans, number_of=_month, cycle=range(1, 13), like="months_like")
    return _in_any_language(cell, "months", read)


def read_season(cell: Cell) -> Season:
    months = read_months(cell)
    if not months:
        raise CellError("no_months")
    return Season(months)


def write_months(months: frozenset[int]) -> str:
    in_order = Season(months).in_order()
    return _written_spans(in_order, lambda month: MONTH_NAMES[month - 1][:3], 12)


def show_months(months: frozenset[int]) -> object:
    return _shown_spans(Season(months).in_order(), Month, 12)


def read_level_table(cell: Cell) -> LevelTable:
    levels = {}
    for row in text_of(cell).split("|"):
        month, low, high = _fields(row, 3, "oct:160:200|nov:240:360")
        levels[read_month(month)] = (_decimal(low), _decimal(high))
    if any(low > high for low, high in levels.values()):
        raise CellError("r_above_s")
    return LevelTable(levels)


def write_level_table(table: LevelTable) -> str:
    """Empty for a preset's."""
    months = [] if table.preset else Season(frozenset(table.levels)).in_order()
    return "|".join(
        ":".join([MONTH_NAMES[m - 1][:3], *map(plain, table.levels[m])]) for m in months
    )


def read_dip_chart(cell: Cell) -> DipChart:
    rows = (_fields(row, 2, "0:0|50:3000") for row in text_of(cell).split("|"))
    return dip_chart_of((_decimal(depth), _decimal(held)) for depth, held in rows)


def dip_chart_of(rows: Iterable[tuple[Decimal, Decimal]]) -> DipChart:
    chart = tuple(sorted(set(rows)))
    if len(chart) < 2:
        raise CellError("one_depth")
    for (shallow, less), (deep, more) in pairwise(chart):
        if shallow == deep:
            raise CellError("depth_twice", depth=deep)
        if more < less:
            raise CellError("chart_falls", deep=deep, shallow=shallow)
    return chart


def write_dip_chart(chart: DipChart) -> str:
    return "|".join(f"{plain(depth)}:{plain(held)}" for depth, held in chart)


def read_tank_charts(cell: Cell) -> tuple[DipChart, ...]:
    return tuple(read_dip_chart(one) if one.strip() else () for one in text_of(cell).split(";"))


def write_tank_charts(charts: Sequence[DipChart]) -> str:
    return ";".join(map(write_dip_chart, charts))


def read_sizes(cell: Cell) -> tuple[Decimal, ...]:
    """Of tanks or compartments. `12.000` could be twelve, or twelve thousand."""
    sizes = [size.replace(" ", "") for size in re.split(r"[|+;/]", text_of(cell))]
    is_plain = all(re.fullmatch(r"\d{1,9}(\.(\d{1,2}|\d{4,6}))?", size) for size in sizes)
    if not is_plain or not all(map(Decimal, sizes)) or len(sizes) > MOST_COMPARTMENTS:
        raise CellError("not_sizes", most=MOST_COMPARTMENTS)
    return tuple(Decimal(plain(Decimal(size))) for size in sizes)


def write_sizes(sizes: Sequence[Decimal]) -> str:
    return "|".join(map(plain, sizes))


def _month(word: str) -> int | None:
    return int(word) if re.fullmatch("0?[1-9]|1[0-2]", word) else month_of(word)


def _spans(
    text: str, number_of: Callable[[str], int | None], cycle: range, like: str
) -> frozenset[int]:
    """`fri-mon|wed`. A span may run over the end of the week or the year."""
    numbers: set[int] = set()
    spans = re.split(r"[|,;/ ]+", re.sub(r" ?([-–]| to ) ?", "-", text))
    for span in [] if text == _NONE else spans:
        ends = [number_of(word) for word in span.split("-")]
        first, last = ends[0], ends[-1]
        if first is None or last is None or len(ends) > 2:
            raise CellError("not_like", like=because(f"values.{like}"))
        length = (last - first) % len(cycle) + 1
        numbers.update(cycle[(cycle.index(first) + n) % len(cycle)] for n in range(length))
    return frozenset(numbers)


def _in_any_language(cell: Cell, of: Cycle, read: Callable[[str], T]) -> T:
    try:
        return read(name_key(text_of(cell)))
    except CellError:
        for text in filter(None, in_english(text_of(cell), of)):
            with suppress(CellError):
                return read(text)
        raise


def _written_spans(numbers: Sequence[int], name: Callable[[int], str], cycle: int) -> str:
    if _is_one_span(numbers, cycle):
        return f"{name(numbers[0])}-{name(numbers[-1])}"
    return "|".join(map(name, numbers)) or _NONE


def _shown_spans(numbers: Sequence[int], name: Callable[[int], object], cycle: int) -> object:
    if _is_one_span(numbers, cycle):
        return because("values.span", first=name(numbers[0]), last=name(numbers[-1]))
    return list(map(name, numbers)) or because("values.none")


def _is_one_span(numbers: Sequence[int], cycle: int) -> bool:
    return len(numbers) > 2 and all((b - a) % cycle == 1 for a, b in pairwise(numbers))


def _fields(row: str, count: int, like: str) -> list[str]:
    fields = [part.strip() for part in row.split(":")]
    if len(fields) != count:
        raise CellError("not_like", like=like)
    return fields


def _decimal(text: str) -> Decimal:
    number = None if "," in text else _PLAIN.number(text)
    if number is None:
        raise CellError("needs_points")
    return number
