"""Sites and their stock points."""

import json
from collections.abc import Iterable, Iterator, Sequence
from datetime import time, tzinfo
from decimal import Decimal
from sqlite3 import Connection
from typing import Any
from zoneinfo import ZoneInfo

from core.stock.people import ADMIN_GRANT, Grant, ScopeKind
from core.stock.selection import SelectionError, select
from core.stock.stock_point import Site, StockPoint
from core.terms.errors import ReasonError
from core.terms.names import name_key
from core.terms.quantity import plain
from core.terms.reasons import because
from data.checks import Checks
from data.point_settings import dump_settings, load_settings
from data.scopes import Scopes, ids_named

EVERYTHING = (ADMIN_GRANT,)

_FORMER = "(SELECT group_concat(name, char(10)) FROM former_names WHERE kind = '{}' AND id = {})"
_SITE = (
    "s.id, s.name, r.id, r.name, s.timezone, s.latitude, s.longitude, "
    f"{_FORMER.format('site', 's.id')}, {_FORMER.format('region', 'r.id')}"
)
_POINT = (
    "p.id, p.product, p.unit, p.count_by, p.archived, p.settings, "
    f"u.id, u.name, {_FORMER.format('supplier', 'u.id')}"
)
_JOINED = (
    "stock_points p JOIN sites s ON s.id = p.site_id LEFT JOIN regions r ON r.id = s.region_id"
)
_WITHIN = {
    ScopeKind.SITE: "p.site_id = ?",
    ScopeKind.REGION: "p.site_id IN (SELECT id FROM sites WHERE region_id = ?)",
    ScopeKind.SUPPLIER: "p.supplier_id = ?",
}
_BY_SITE = "+s.key, p.id"
_LOCATED = "s.latitude IS NOT NULL AND s.longitude IS NOT NULL AND NOT p.archived"
_LONGEST_NAME_WORDS = 12
_READ_AT_ONCE = 200


def scope_condition(grants: Sequence[Grant], archived_too: bool = True) -> tuple[str, list[int]]:
    """SQL that holds for the `stock_points p` within any of the grants, and its parameters."""
    active = "1" if archived_too else "NOT p.archived"
    conditions, ids = [], []
    for grant in grants:
        if grant.kind is ScopeKind.EVERYTHING:
            return active, []
        conditions.append(_WITHIN[grant.kind])
        ids.append(grant.scope_id)
    return f"({' OR '.join(conditions) or 0}) AND {active}", ids


class StockPoints:
    def __init__(
        self, connection: Connection, zone: tzinfo, checks: Checks, scopes: Scopes
    ) -> None:
        self._sql, self._zone, self._checks, self._scopes = connection, zone, checks, scopes

    def get(self, point_id: int) -> StockPoint:
        return self._where("p.id = ?", [point_id], order="p.id")[0]

    def find(self, point_id: int) -> StockPoint | None:
        return next(iter(self._where("p.id = ?", [point_id], order="p.id")), None)

    def within(
        self, grants: Sequence[Grant] = EVERYTHING, *, archived_too: bool = False
    ) -> list[StockPoint]:
        """By site name, and at a site in the order in which they were added."""
        return self._where(*scope_condition(grants, archived_too))

    def each(self, ids: Sequence[int] | None = None) -> Iterator[StockPoint]:
        """Those, in that order, or else all that `within` gives. It holds only a few at a time,
        so work on the whole network takes the same memory in any network."""
        ids = self._ids("NOT p.archived") if ids is None else ids
        for start in range(0, len(ids), _READ_AT_ONCE):
            some = list(ids[start : start + _READ_AT_ONCE])
            among = "p.id IN (SELECT value FROM json_each(?))"
            found = self._where(among, [json.dumps(some)], order="p.id")
            by_id = {point.id: point for point in found}
            yield from (by_id[point_id] for point_id in some)

    def oldest_first(self) -> Iterator[StockPoint]:
        """By their first entry, and without those that have none."""
        first = "(SELECT min(at) FROM entries WHERE point_id = p.id)"
        condition = f"NOT p.archived AND {first} IS NOT NULL"
        return self.each(self._ids(condition, order=f"{first}, {_BY_SITE}"))

    def located(self) -> Iterator[StockPoint]:
        return self.each(self._ids(_LOCATED))

    def at_site(
        self, name: str, grants: Sequence[Grant] = EVERYTHING, *, archived_too: bool = False
    ) -> list[StockPoint]:
        condition, parameters = scope_condition(grants, archived_too)
        named = ids_named(ScopeKind.SITE)
        return self._where(f"s.id IN ({named}) AND {condition}", [name_key(name), *parameters])

    def alike_in_region(self, point: StockPoint) -> list[StockPoint]:
        parameters = [point.site.region_id, name_key(point.product)]
        return self._where("s.region_id = ? AND p.key = ? AND NOT p.archived", parameters)

    def sharing_tanker(self, point: StockPoint) -> list[StockPoint]:
        """The site's other products that come in compartments from the same supplier."""
        if not point.compartments:
            return []
        condition = "p.site_id = ? AND p.supplier_id IS ? AND p.id != ? AND NOT p.archived"
        others = self._where(condition, [point.site.id, point.supplier_id or None, point.id])
        return [other for other in others if other.compartments and other.unit == point.unit]

    def counted_by(self, timezone: str, count_by: time) -> Iterator[StockPoint]:
        condition = "s.timezone = ? AND p.count_by = ? AND NOT p.archived"
        return self.each(self._ids(condition, [timezone, f"{count_by:%H:%M}"]))

    def select(
        self, text: str, grants: Sequence[Grant] = EVERYTHING, *, archived_too: bool = False
    ) -> list[StockPoint]:
        """What `core.stock.selection.select` makes of the words, within the grants."""
        words = text.split()[:_LONGEST_NAME_WORDS]
        for length in range(len(words), 0, -1):  # a site by its full name needs no search
            if points := self.at_site(" ".join(words[:length]), grants, archived_too=archived_too):
                rest = " ".join(words[length:])
                named = [p for p in points if not rest or name_key(p.product) == name_key(rest)]
                if named:
                    return named
        try:
            return select(self.within(grants, archived_too=archived_too), text)
        except SelectionError:
            if archived_too or not select(self.within(grants, archived_too=True), text):
                raise
            raise ReasonError(because("upkeep.is_archived", typed=text[:80])) from None

    def sites(self, grants: Sequence[Grant] = EVERYTHING, limit: int = -1) -> list[Site]:
        condition, parameters = scope_condition(grants, archived_too=False)
        rows = self._sql.execute(
            f"SELECT DISTINCT {_SITE} FROM {_JOINED} WHERE {condition} ORDER BY s.key LIMIT ?",
            [*parameters, limit],
        )
        return list(map(self._site, rows))

    def located_sites(self) -> list[Site]:
        query = f"SELECT DISTINCT {_SITE} FROM {_JOINED} WHERE {_LOCATED} ORDER BY s.key"
        return list(map(self._site, self._sql.execute(query)))

    def places_digest(self) -> str:
        """It changes when a site gets another place."""
        query = "SELECT count(latitude), total(latitude * id), total(longitude * id) FROM sites"
        return str(self._sql.execute(query).fetchone())

    def site_names_among(self, phrases: Iterable[str]) -> list[str]:
        """Former ones too."""
        among = "key IN (SELECT value FROM json_each(?1))"
        query = f"SELECT name FROM sites WHERE {among} UNION ALL "
        query += f"SELECT name FROM former_names WHERE kind = 'site' AND {among}"
        keys = json.dumps([name_key(phrase) for phrase in phrases])
        return [name for (name,) in self._sql.execute(query, (keys,))]

    def site_names_in(self, region_id: int, limit: int) -> list[str]:
        query = "SELECT name FROM sites WHERE region_id IS ? LIMIT ?"
        return [name for (name,) in self._sql.execute(query, (region_id or None, limit))]

    def has_product_among(self, keys: Sequence[str]) -> bool:
        query = f"SELECT 1 FROM stock_points WHERE key IN ({', '.join('?' * len(keys))})"
        return bool(self._sql.execute(query, keys).fetchone())

    def count_times(self) -> list[tuple[str, tzinfo, time]]:
        """Each pair of time zone (as given, and in force) and `count_by` in use."""
        rows = self._sql.execute(f"SELECT DISTINCT s.timezone, p.count_by FROM {_JOINED}")
        return [(name, self.zone_of(name), time.fromisoformat(clock)) for name, clock in rows]

    def zone_of(self, timezone: str) -> tzinfo:
        return ZoneInfo(timezone) if timezone else self._zone

    def save(self, point: StockPoint) -> StockPoint:
        """Adds or replaces it, its site's settings included. One without an id is found by name."""
        supplier = self._scopes.found_or_added(ScopeKind.SUPPLIER, point.supplier)
        [(point_id,)] = self._sql.execute(
            "INSERT INTO stock_points "
            "(id, site_id, product, key, unit, supplier_id, count_by, settings, archived) "
            "VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET "
            "product = excluded.product, key = excluded.key, unit = excluded.unit, "
            "supplier_id = excluded.supplier_id, count_by = excluded.count_by, "
            "settings = excluded.settings, archived = excluded.archived RETURNING id",
            (
                *(point.id or None, self._save_site(point.site)),
                *(point.product, name_key(point.product), point.unit, supplier.id or None),
                *(f"{point.count_by:%H:%M}", dump_settings(point), point.archived),
            ),
        )
        self._checks.request([point_id], bulk=True)
        return self.get(point_id)

    def _save_site(self, site: Site) -> int:
        region = self._scopes.found_or_added(ScopeKind.REGION, site.region)
        known = self._scopes.find(ScopeKind.SITE, site.name)
        [(site_id,)] = self._sql.execute(
            "INSERT INTO sites (id, name, key, region_id, timezone, latitude, longitude) "
            "VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7) ON CONFLICT DO UPDATE "
            "SET region_id = ?4, timezone = ?5, latitude = ?6, longitude = ?7 RETURNING id",
            (
                *(known and known.id, site.name, name_key(site.name), region.id or None),
                site.timezone,
                *(None if at is None else plain(at) for at in (site.latitude, site.longitude)),
            ),
        )
        return int(site_id)

    def _ids(
        self, condition: str, parameters: Sequence[Any] = (), order: str = _BY_SITE
    ) -> list[int]:
        query = f"SELECT p.id FROM {_JOINED} WHERE {condition} ORDER BY {order}"
        return [point_id for (point_id,) in self._sql.execute(query, parameters)]

    def _where(
        self, condition: str, parameters: Sequence[Any], order: str = _BY_SITE
    ) -> list[StockPoint]:
        rows = self._sql.execute(
            f"SELECT {_POINT}, {_SITE} FROM {_JOINED} "
            f"LEFT JOIN suppliers u ON u.id = p.supplier_id "
            f"WHERE {condition} ORDER BY {order}",
            parameters,
        )
        return list(map(self._point, rows))

    def _point(self, row: tuple[Any, ...]) -> StockPoint:
        point_id, product, unit, count_by, archived, settings = row[:6]
        supplier_id, supplier, former = row[6:9]
        return StockPoint(
            self._site(row[9:]),
            product,
            unit,
            point_id,
            supplier=supplier or "",
            supplier_id=supplier_id or 0,
            former_supplier_names=_listed(former),
            archived=bool(archived),
            count_by=time.fromisoformat(count_by),
            **load_settings(settings),
        )

    def _site(self, row: tuple[Any, ...]) -> Site:
        site_id, name, region_id, region, timezone, north, east, former, former_regions = row
        return Site(
            name,
            region or "",
            timezone,
            self.zone_of(timezone),
            site_id,
            region_id=region_id or 0,
            latitude=north and Decimal(north),
            longitude=east and Decimal(east),
            former_names=_listed(former),
            former_region_names=_listed(former_regions),
        )


def _listed(names: str | None) -> tuple[str, ...]:
    return tuple(names.split("\n")) if names else ()
