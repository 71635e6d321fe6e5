"""One product at one site, with all its settings.

Fields carry the names of the stock sheet's columns and hold what the user gave; None or "" is
an empty cell. Where the default depends on other settings, a property gives the value in force.
"""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from datetime import UTC, date, datetime, time, tzinfo
from decimal import Decimal
from typing import Literal

from core.terms.calendar import EVERY_DAY, Weekdays
from core.terms.quantity import ZERO, exact
from core.terms.season import ALL_YEAR, Season
from core.terms.units import CUBIC_METRES_IN, PIECES, TONNES_IN, convert
from core.terms.values import value

FUEL_POLICIES = ("continuous", "minmax", "minmax-error")
POLICY_NAMES = ("fixed", "seasonal", *FUEL_POLICIES, "consignment", "auto")

Measure = Literal["unit", "turnouts", "g_m2"]
DipChart = tuple[tuple[Decimal, Decimal], ...]
"""(depth in cm, quantity), by depth."""

_FUEL_LOAD_LITRES = Decimal(1000)
_BULK_TOLERANCE = Decimal("0.01")
_GRAMS_IN_A_TONNE = 10**6


@value
class Site:
    name: str
    region: str = ""
    timezone: str = ""
    zone: tzinfo = UTC  # `timezone`, or the installation's where that is empty
    id: int = 0
    _: KW_ONLY
    region_id: int = 0
    latitude: Decimal | None = None
    longitude: Decimal | None = None
    former_names: tuple[str, ...] = ()
    former_region_names: tuple[str, ...] = ()

    def day(self, moment: datetime) -> date:
        """The date on the site's own calendar."""
        return moment.astimezone(self.zone).date()

    def moment(self, day: date, clock: time = time.min) -> datetime:
        """When the site's clocks show that time. In UTC, so that differences are real hours."""
        return datetime.combine(day, clock, self.zone).astimezone(UTC)


@dataclass(frozen=True, slots=True)
class LevelTable:
    """R and S for each month of a season."""

    levels: Mapping[int, tuple[Decimal, Decimal]]
    measure: Measure = "unit"
    preset: str = ""  # the published table that this is; empty for a stock point's own
    winters: int = field(default=0, compare=False)  # that `calibrate` made it from


@value
class StockPoint:
    site: Site
    product: str
    unit: str
    id: int = 0
    _: KW_ONLY
    aliases: tuple[str, ...] = ()
    former_names: tuple[str, ...] = ()
    supplier: str = ""
    supplier_id: int = 0
    former_supplier_names: tuple[str, ...] = ()
    archived: bool = False
    count_by: time = time(9)
    count_days: Weekdays = EVERY_DAY
    density: Decimal | None = None  # t/m³
    dip_chart: DipChart = ()
    tanks: tuple[Decimal, ...] = ()  # each one's capacity
    tank_charts: tuple[DipChart, ...] = ()  # by tank; one without takes `dip_chart`

    # Order rules
    capacity: Decimal | None = None
    order_multiple: Decimal | None = None
    min_order: Decimal | None = None
    lead_days: int | None = None
    order_days: Weekdays = EVERY_DAY
    order_by: time | None = None
    delivery_days: Weekdays = EVERY_DAY
    tolerance: Decimal | None = None
    compartments: tuple[Decimal, ...] = ()
    unit_price: Decimal | None = None

    # Any policy
    policy: str = ""
    reorder_point: Decimal | None = None
    target_level: Decimal | None = None
    service_level: Decimal | None = None
    season: Season | None = None
    holding_cost: Decimal | None = None  # of one unit for a day
    shortage_cost: Decimal | None = None  # of one unit of demand lost

    # Road salt
    surface_m2: Decimal | None = None
    porous_m2: Decimal | None = None
    spread_g_m2: Decimal = Decimal(20)
    level_preset: str = "table7"
    level_table: LevelTable | None = None  # its own, else the preset's, which `data` fills in
    early_blend_months: frozenset[int] = frozenset({12})
    climate_factor: Decimal = Decimal(1)

    # Fuel
    min_safety_stock: Decimal | None = None
    country: str = ""
    holiday_factor: Decimal = Decimal("1.042")
    price_rise_factor: Decimal = Decimal("1.01")

    # Consignment
    cycle_days: int | None = None
    k: Decimal = Decimal(2)
    target_basis: str = "mean"  # or "peak"
    min_exhaustion_days: Decimal | None = None
    max_exhaustion_days: Decimal | None = None

    @property
    def policy_in_force(self) -> str:
        if self.policy:
            return self.policy
        if self.surface_m2 or (self.level_table and not self.level_table.preset):
            return "seasonal"
        return "auto" if self.reorder_point is None or self.target_level is None else "fixed"

    @property
    def learns(self) -> bool:
        """Whether its levels follow its use."""
        return self.policy_in_force not in ("fixed", "seasonal")

    @property
    def lead_time_days(self) -> int:
        if self.lead_days is not None:
            return self.lead_days
        return 6 if self.policy_in_force == "seasonal" else 1

    @property
    def load_size(self) -> Decimal | None:
        """What an order must be a multiple of. An `order_multiple` of 0 allows any quantity."""
        if self.order_multiple is not None:
            return self.order_multiple or None
        if self.policy_in_force in FUEL_POLICIES and self.unit in ("L", "m3"):
            return convert(_FUEL_LOAD_LITRES, "L", self.unit)
        return Decimal(1) if self.unit == PIECES else None

    @property
    def tolerance_in_force(self) -> Decimal:
        """A load that is weighed or metered never comes to the litre."""
        if self.tolerance is not None:
            return self.tolerance
        return _BULK_TOLERANCE if self.unit in (*TONNES_IN, *CUBIC_METRES_IN) else ZERO

    @property
    def season_in_force(self) -> Season:
        if self.season:
            return self.season
        if self.level_table and self.policy_in_force == "seasonal":
            return Season(frozenset(self.level_table.levels))
        return ALL_YEAR

    @property
    def turnout(self) -> Decimal | None:
        """One spreading run, in the stock point's unit."""
        return self.in_own_unit(Decimal(1), "turnouts")

    def in_own_unit(self, amount: Decimal, measure: Measure) -> Decimal | None:
        """Turnouts or g/m² as a quantity. None without a surface, or a density where needed."""
        if measure == "unit":
            return amount
        if not self.surface_m2:
            return None
        treated_m2 = self.surface_m2 + (self.porous_m2 or ZERO)  # porous asphalt is treated twice
        g_m2 = amount * self.spread_g_m2 if measure == "turnouts" else amount
        quantity = convert(treated_m2 * g_m2 / _GRAMS_IN_A_TONNE, "t", self.unit, self.density)
        return None if quantity is None else exact(quantity, places=6)
