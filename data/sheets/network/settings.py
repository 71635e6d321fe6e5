"""The stock sheet's columns: what each means, and how it is read and written.

A sheet and `/set` both go through here, so they make the same checks.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import MISSING, dataclass, fields, replace
from decimal import Decimal
from typing import Any

from core.stock.conversion import PERCENT, Term, in_stock_unit
from core.stock.stock_point import POLICY_NAMES, StockPoint
from core.terms.errors import ReasonError
from core.terms.quantity import exact, plain
from core.terms.reasons import Reason, because
from core.terms.units import unit_named
from data.published import LEVEL_PRESETS, preset_levels
from data.sheets.cells.flags import yes_or_no
from data.sheets.cells.numbers import NumberReader
from data.sheets.cells.text import Cell, CellError, name_of, one_of, text_of
from data.sheets.network import setting_values as values
from data.sheets.network.value_words import is_word_for

SITE_SETTINGS = ("region", "timezone", "latitude", "longitude")
_DEFAULTS = {f.name: f.default for f in fields(StockPoint) if f.default is not MISSING}


@dataclass(frozen=True)
class Setting:
    read: Callable[[Cell], object] | None = None
    write: Callable[[Any], object] = lambda value: value
    check: Callable[[Term], object] | None = None
    """In place of `read`, for a number."""
    show: Callable[[Any], object] | None = None
    """In place of `write`, where a person reads it in their own words."""

    def parse(self, cell: Cell, numbers: NumberReader, unit: str = "") -> object:
        """None is an empty cell. `unit` is the one in the column's header."""
        if self.check is None:
            return self.read(cell) if self.read else None
        term = numbers.term(cell)
        return None if term is None else self.check(Term(term.number, term.unit or unit))


def _quantity(above_zero: bool = False) -> Setting:
    """It stays a `Term` until the stock point's unit and density are known."""

    def check(term: Term) -> Term:
        if above_zero and not term.number:
            raise CellError("zero")
        return term

    return Setting(check=check)


def _number(low: str, high: int, unit: str = "") -> Setting:
    def check(term: Term) -> Decimal | int:
        if term.unit and not unit:
            raise CellError("not_plain")
        if term.unit and term.unit.lower().replace("²", "2") not in unit.split():
            raise CellError("other_unit", typed=term.unit, wanted=unit.split()[-1])
        return _within(term.number, low, high, whole=False)

    return Setting(check=check)


def _days(low: str, whole: bool = True) -> Setting:
    def check(term: Term) -> Decimal | int:
        if term.unit and not is_word_for("days", term.unit):
            raise CellError("in_days")
        return _within(term.number, low, 365, whole)

    return Setting(check=check)


def _within(number: Decimal, low: str, high: int, whole: bool) -> Decimal | int:
    if not Decimal(low) <= number <= high or (whole and number % 1):
        raise CellError("not_whole" if whole else "out_of_range", low=low, high=high)
    return int(number) if whole else number


def _weekdays(read: Callable[[Cell], object]) -> Setting:
    return Setting(read, values.write_weekdays, show=values.show_weekdays)


def _share(term: Term) -> Decimal:
    share = term.number / 100 if term.unit == PERCENT else term.number
    if not 0 < share < 1 or (term.unit and term.number < 1) or term.unit not in ("", PERCENT):
        raise CellError("not_a_share")
    return share


def _tolerance(term: Term) -> Decimal:
    share = term.number / 100 if term.unit == PERCENT else term.number
    if share > Decimal("0.5") or term.unit not in ("", PERCENT):
        raise CellError("not_a_tolerance")
    return share


def _degrees(most: int) -> Setting:
    """A third decimal is never a thousands mark here."""

    def read(cell: Cell) -> Decimal:
        text = text_of(cell).replace(",", ".").replace("−", "-").removesuffix("°")
        if not re.fullmatch(r"[-+]?\d{1,3}(\.\d+)?", text) or abs(Decimal(text)) > most:
            raise CellError("out_of_range", low=-most, high=most)
        return exact(Decimal(text), places=5)

    return Setting(read)


# What each is called and means are the sentences `reasons.columns.…` and `reasons.meanings.…`.
SETTINGS = {
    "unit": Setting(
        lambda c: unit_named(name_of(c)), show=lambda u: because("values.unit", unit=u)
    ),
    "region": Setting(name_of),
    "timezone": Setting(values.read_timezone),
    "aliases": Setting(values.read_aliases, "|".join),
    "supplier": Setting(name_of),
    "policy": Setting(one_of(POLICY_NAMES)),
    "reorder_point": _quantity(),
    "target_level": _quantity(),
    "capacity": _quantity(above_zero=True),
    "order_multiple": _quantity(),
    "min_order": _quantity(),
    "lead_days": _days("0"),
    "order_days": _weekdays(values.read_some_weekdays),
    "order_by": Setting(values.read_count_by, "{:%H:%M}".format),
    "delivery_days": _weekdays(values.read_some_weekdays),
    "tolerance": Setting(check=_tolerance),
    "compartments": Setting(values.read_sizes, values.write_sizes),
    "tanks": Setting(values.read_sizes, values.write_sizes),
    "unit_price": _number("0", 10**9),
    "count_by": Setting(values.read_count_by, "{:%H:%M}".format),
    "count_days": _weekdays(values.read_weekdays),
    "season": Setting(
        values.read_season,
        lambda season: values.write_months(season.months),
        show=lambda season: values.show_months(season.months),
    ),
    "density": _number("0.01", 25, "kg/l g/cm3 g/ml t/m3"),
    "service_level": Setting(check=_share),
    "holding_cost": _number("0.000000001", 10**9),
    "shortage_cost": _number("0.000000001", 10**9),
    "surface_m2": _number("0", 10**12, "m2"),
    "porous_m2": _number("0", 10**12, "m2"),
    "spread_g_m2": _number("0.1", 1000, "g g/m2"),
    "level_preset": Setting(one_of(LEVEL_PRESETS)),
    "early_blend_months": Setting(values.read_months, values.write_months, show=values.show_months),
    "climate_factor": _number("0.01", 100),
    "min_safety_stock": _quantity(),
    "country": Setting(values.read_country),
    "holiday_factor": _number("0", 100),
    "price_rise_factor": _number("0", 100),
    "cycle_days": _days("1"),
    "k": _number("0", 10),
    "target_basis": Setting(one_of(("mean", "peak"))),
    "min_exhaustion_days": _days("0", False),
    "max_exhaustion_days": _days("0", False),
    "level_table": Setting(values.read_level_table, values.write_level_table),
    "dip_chart": Setting(values.read_dip_chart, values.write_dip_chart),
    "tank_charts": Setting(values.read_tank_charts, values.write_tank_charts),
    "latitude": _degrees(90),
    "longitude": _degrees(180),
    "archived": Setting(yes_or_no, lambda _: "yes", show=lambda _: because("values.yes")),
}


def with_settings(point: StockPoint, given: Mapping[str, Any]) -> StockPoint:
    """Takes what `Setting.parse` gave, but for the site's. None brings the default back."""
    own: dict[str, Any] = {
        n: _DEFAULTS.get(n) if v is None else v for n, v in given.items() if n not in SITE_SETTINGS
    }
    terms = {name: own.pop(name) for name in list(own) if isinstance(own[name], Term)}
    if own.get("level_table") == point.level_table:
        own.pop("level_table", None)  # and with it stays what is known of its making
    point = replace(point, **own)
    for name, term in terms.items():
        quantity = in_stock_unit(point, (term,))
        if isinstance(quantity, Reason):
            typed = because("values.unit", unit=term.unit)
            raise ReasonError(
                because("sheet.unlike_unit", column=called(name), typed=typed, unit=point.unit)
            )
        point = replace(point, **{name: quantity})  # type: ignore[arg-type]
    if point.tanks and not given.get("capacity") and ("tanks" in given or not point.capacity):
        point = replace(point, capacity=sum(point.tanks, Decimal(0)))
    if point.level_table is None or point.level_table.preset:
        point = replace(point, level_table=preset_levels(point.level_preset))
    for conflict in _conflicts(point):
        raise ReasonError(conflict)
    return point


def warnings_about(point: StockPoint, before: StockPoint | None) -> Iterator[Reason]:
    names = {"site": point.site.name, "product": point.product}
    if (point.holding_cost is None) != (point.shortage_cost is None):
        yield because("network.one_cost", **names)
    weighs_costs = point.policy_in_force == "auto" and point.holding_cost and point.shortage_cost
    if weighs_costs and point.service_level:
        yield because("network.costs_prevail", **names)
    if before and before.lead_days is None and point.lead_days is None:
        old, new = before.lead_time_days, point.lead_time_days
        if old != new:
            yield because("network.lead_follows_policy", old=old, new=new, **names)
    if (point.site.latitude is None) != (point.site.longitude is None):
        yield because("network.one_coordinate", **names)


def written(point: StockPoint, name: str) -> object:
    """As in an exported sheet. None is an empty cell, which means the default."""
    value = _value(point, name)
    if value in (None, "") or value == _DEFAULTS.get(name):
        return None
    cell = SETTINGS[name].write(value)
    return None if cell == "" else cell


def differences(before: StockPoint, after: StockPoint) -> list[Reason]:
    return [
        because(
            "network.difference", name=called(name), old=shown(before, name), new=shown(after, name)
        )
        for name in SETTINGS
        if written(before, name) != written(after, name)
    ]


def called(name: str) -> Reason:
    """The column's own name in English, and a word for it in the other languages."""
    return because(f"columns.{name}")


def shown(point: StockPoint, name: str) -> object:
    """For a sentence. It can be typed back in any language."""
    cell, show = written(point, name), SETTINGS[name].show
    if cell is None:
        return because("values.no" if name == "archived" else "network.default")
    if show:
        return show(_value(point, name))
    if isinstance(cell, Decimal) and cell == exact(cell, places=6):  # sentences round to that
        return cell
    text = plain(cell) if isinstance(cell, Decimal) else str(cell)
    return text if len(text) <= 60 else f"{text[:60]}…"


def _value(point: StockPoint, name: str) -> object:
    return getattr(point.site if name in SITE_SETTINGS else point, name)


def _conflicts(point: StockPoint) -> Iterator[Reason]:
    for lower, upper in (
        ("reorder_point", "target_level"),
        ("porous_m2", "surface_m2"),
        ("min_exhaustion_days", "max_exhaustion_days"),
    ):
        low, high = getattr(point, lower), getattr(point, upper)
        if low is not None and high is not None and low > high:
            yield because(
                "network.above", lower=called(lower), low=low, upper=called(upper), high=high
            )
    if point.tanks and sum(point.tanks) != point.capacity:
        yield because("network.tanks_differ", tanks=sum(point.tanks), capacity=point.capacity)
    if point.compartments and sum(point.compartments) < (point.min_order or 0):
        yield because("network.tanker_too_small", min_order=point.min_order)
    for name in ("count_days", "order_days", "delivery_days"):
        if getattr(point, name).except_holidays and not point.country:
            yield because("network.needs_country", name=called(name))
