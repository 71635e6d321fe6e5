"""The words of a run-out warning, and the sites that could help."""

from datetime import datetime, timedelta
from decimal import Decimal

from bot.wording import Phrase, joined, say, say_about
from core.advice.run_out import RunOut, can_spare
from core.advice.standing import Standing
from core.forecasting.expectations import by_the_weather, storm_use
from core.stock.people import SUPERVISORS, Person
from core.stock.stock_point import StockPoint
from core.terms.quantity import ZERO
from data.store import Store

_MOST_DONORS_NAMED = 3
_MOST_NEIGHBOURS_TRIED = 60


def run_out_line(standing: Standing, ends: RunOut) -> Phrase:
    point = standing.point
    day = max(point.site.day(ends.at), standing.day)
    if standing.on_hand == 0:
        when = say("warnings.empty")
    else:
        storm = "storm_" if storm_use(point, standing.history, standing.day, day) else ""
        days = (standing.day + timedelta(n) for n in range((day - standing.day).days + 1))
        if not storm and any(by_the_weather(standing.history, on) is not None for on in days):
            storm = "forecast_"
        key = f"warnings.{storm}{'today' if day == standing.day else 'by'}"
        when = say_about(point, key, day=day, rate=standing.daily_use or 0)
    if ends.order_due is None:
        relief = say("warnings.new_order", due=standing.due_if_ordered)
    else:
        key = "warnings.overdue" if ends.order_due < standing.day else "warnings.next_order"
        relief = say(key, due=ends.order_due)
    return joined(" ", [when, relief])


class Donors:
    """Remembers each region's spare stock, since a storm warns many of its sites at once."""

    def __init__(self, store: Store, now: datetime) -> None:
        self._store, self._now = store, now
        self._spare: dict[tuple[str, str], list[tuple[Decimal, StockPoint]]] = {}

    def line(self, point: StockPoint, readers: list[Person]) -> Phrase | None:
        """A site outside a reader's scope is named, but its stock is not told."""
        if not point.site.region:
            return None
        donors = [
            say_about(donor, "warnings.donor", quantity=quantity)
            if all(reader.is_among(SUPERVISORS, donor) for reader in readers)
            else donor.site.name
            for quantity, donor in self._in_region(point)
            if donor.id != point.id
        ][:_MOST_DONORS_NAMED]
        return say("warnings.donors", donors=donors) if donors else None

    def _in_region(self, point: StockPoint) -> list[tuple[Decimal, StockPoint]]:
        key = (point.site.region, point.product)
        if key not in self._spare:
            # One more than are named, since the one in need may be among them.
            neighbours = self._store.points.alike_in_region(point)[:_MOST_NEIGHBOURS_TRIED]
            self._spare[key] = self._best_of(neighbours, _MOST_DONORS_NAMED + 1)
        return self._spare[key]

    def _best_of(self, points: list[StockPoint], most: int) -> list[tuple[Decimal, StockPoint]]:
        """Levels are slow to work out, and none can spare more than it has: the fullest first."""
        store, now = self._store, self._now
        stocks = [(store.on_hand(point, now) or ZERO, point) for point in points]
        places = {point.id: place for place, point in enumerate(points)}
        best: list[tuple[Decimal, StockPoint]] = []
        for on_hand, point in sorted(stocks, key=lambda stock: -stock[0]):
            if len(best) == most and on_hand < best[-1][0]:
                break
            if spare := can_spare(store.standing(point, now)):
                best.append((spare, point))
                best = sorted(best, key=lambda donor: (-donor[0], places[donor[1].id]))[:most]
        return best
