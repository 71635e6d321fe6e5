"""A stock point's settings as the JSON in `stock_points.settings`, and back.

Only what differs from the default is kept, so a new setting needs no migration.
"""

import json
import sys
from collections.abc import Callable
from dataclasses import fields
from datetime import time
from decimal import Decimal
from functools import lru_cache
from typing import Any

from core.stock.stock_point import DipChart, LevelTable, StockPoint
from core.terms.calendar import Weekdays
from core.terms.quantity import plain
from core.terms.season import Season
from data.published import preset_levels

_OWN_COLUMNS = (
    "site",
    "product",
    "unit",
    "id",
    "count_by",
    "archived",
    *("supplier", "supplier_id", "former_supplier_names"),
)
_EXCEPT_HOLIDAYS = "except holidays"
_DEFAULTS = {f.name: f.default for f in fields(StockPoint) if f.name not in _OWN_COLUMNS}


def _level_table(stored: dict[str, Any]) -> LevelTable:
    levels = {int(month): (Decimal(r), Decimal(s)) for month, (r, s) in stored["levels"].items()}
    return LevelTable(levels, stored["measure"], winters=stored.get("winters", 0))


def _dip_chart(rows: list[list[str]]) -> DipChart:
    return tuple((Decimal(depth), Decimal(held)) for depth, held in rows)


def _weekdays(stored: list[int | str]) -> Weekdays:
    return Weekdays(frozenset(d for d in stored if isinstance(d, int)), _EXCEPT_HOLIDAYS in stored)


_READERS: dict[str, Callable[[Any], object]] = {
    **{f.name: Decimal for f in fields(StockPoint) if f.type in (Decimal, Decimal | None)},
    "aliases": tuple,
    **{f.name: _weekdays for f in fields(StockPoint) if f.type is Weekdays},
    "order_by": time.fromisoformat,
    "early_blend_months": frozenset,
    "season": lambda months: Season(frozenset(months)),
    "former_names": tuple,
    **dict.fromkeys(("tanks", "compartments"), lambda sizes: tuple(map(Decimal, sizes))),
    "dip_chart": _dip_chart,
    "tank_charts": lambda charts: tuple(map(_dip_chart, charts)),
    "level_table": _level_table,
}


def dump_settings(point: StockPoint) -> str:
    settings = {
        name: value
        for name, default in _DEFAULTS.items()
        if (value := getattr(point, name)) != default
    }
    if point.level_table and point.level_table.preset:
        del settings["level_table"]
    return json.dumps(settings, default=_jsonable, sort_keys=True, ensure_ascii=False)


@lru_cache(maxsize=1024)
def load_settings(stored: str) -> dict[str, Any]:
    """Arguments for `StockPoint`, with the preset's level table where it has none of its own."""
    settings = {  # a keyword that is not interned is compared with each parameter's name in turn
        sys.intern(name): _READERS[name](value) if name in _READERS else value
        for name, value in json.loads(stored).items()
    }
    if "level_table" not in settings:
        preset = settings.get("level_preset", _DEFAULTS["level_preset"])
        settings["level_table"] = preset_levels(preset)
    return settings


def _jsonable(value: Decimal | time | Weekdays | Season | LevelTable | frozenset[int]) -> object:
    if isinstance(value, Decimal):
        return plain(value)
    if isinstance(value, time):
        return value.isoformat()
    if isinstance(value, Weekdays):
        return [*sorted(value.days), *[_EXCEPT_HOLIDAYS] * value.except_holidays]
    if isinstance(value, LevelTable):
        return {"measure": value.measure, "levels": dict(value.levels), "winters": value.winters}
    return sorted(value.months if isinstance(value, Season) else value)
