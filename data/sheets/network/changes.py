"""What an import's stock and people sheets change, and how that is saved."""

from collections.abc import Iterator
from datetime import datetime
from itertools import islice

from core.stock.stock_point import StockPoint
from core.terms.reasons import Reason, because
from data.sheets.findings import some
from data.sheets.layout.sheet import Sheet
from data.sheets.network.network import Network, key_of
from data.sheets.network.people_sheet import read_people
from data.sheets.network.settings import differences, warnings_about
from data.sheets.network.staffing import Staffing
from data.sheets.network.stock_sheet import read_stock
from data.sheets.network.twins import near_twins
from data.store import Store

_MOST_EDITS_LISTED = 30


def warnings(before: list[StockPoint], after: list[StockPoint]) -> Iterator[Reason]:
    """What is accepted, and may still be a mistake."""
    old = {key_of(point): point for point in before}
    changed = [point for point in after if old.get(key_of(point)) != point]
    yield from near_twins(before, changed)
    for point in changed:
        yield from warnings_about(point, old.get(key_of(point)))


class NetworkChanges:
    def __init__(self, store: Store) -> None:
        self._store = store
        self.network = Network(store.points.within(archived_too=True), store.zone)
        self._staffing = Staffing(store)

    def read_stock(self, sheet: Sheet) -> None:
        known = self.network.points()
        read_stock(sheet, self.network, self._store)
        for warning in islice(warnings(known, self.network.points()), _MOST_EDITS_LISTED):
            sheet.note(warning)

    def read_people(self, sheet: Sheet) -> None:
        for member in read_people(sheet, self.network):
            self._staffing.take(sheet, member)

    @property
    def are_none(self) -> bool:
        return not (self.network.changed() or self._staffing.changes)

    def are_stale(self) -> bool:
        """Whether someone has changed the same stock points since they were read."""
        before = self.network.before
        old = (before[key] for key in map(key_of, self.network.changed()) if key in before)
        return any(self._store.points.find(point.id) != point for point in old)

    def describe(self) -> list[Reason]:
        before, changed = self.network.before, self.network.changed()
        new = [f"{p.site.name} {p.product}" for p in changed if key_of(p) not in before]
        edits = [
            because(
                "network.edit", site=p.site.name, product=p.product, changes=differences(old, p)
            )
            for p in changed
            if (old := before.get(key_of(p)))
        ]
        lines = []
        if new:
            lines.append(because("network.new_points", n=len(new), names=some(new)))
        if edits:
            lines += [because("network.changed_points", n=len(edits)), *edits[:_MOST_EDITS_LISTED]]
        return lines + self._staffing.describe()

    def save(self, now: datetime) -> None:
        """Afterwards every stock point of `network` has its id."""
        for point in self.network.changed():
            self.network.put(self._store.save_point(point, now))
        self._staffing.save()
