"""Simulated networks to measure on: a site a stock point, each with its operator.

The policies and the languages take turns. Every seasonal depot in two has a place, for the weather.
"""

import random
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, time, timedelta
from decimal import Decimal
from pathlib import Path
from zoneinfo import ZoneInfo

from bot.schedule.due import queue_due_work
from bot.wording import LANGUAGES
from core.stock.people import ADMIN_GRANT, Grant, Role, ScopeKind
from core.stock.stock_point import Site, StockPoint
from core.terms.calendar import Weekdays
from data.columns import seconds
from data.store import Store
from tests.harness.network import telegram

ZONE = ZoneInfo("Europe/Brussels")
FIRST_OPERATOR = 100_000
_POLICIES = ("seasonal", "fixed", "continuous", "consignment", "auto")
_SITES_IN_A_REGION = 50
_CACHE_KB = 1_000_000  # each day adds to every part of the indexes; for the building only


def build(path: Path, sites: int, days: int, now: datetime) -> None:
    """With a count on each earlier day, and nothing left for the schedule to do as of `now`."""
    with Store(path, ZONE, now) as store, store.transaction():
        store.sql.execute(f"PRAGMA cache_size = -{_CACHE_KB}")
        store.people.add(telegram(1), "Admin", ADMIN_GRANT)
        for n in range(sites):
            site = Site(f"Yard {n:05}", f"Region {n // _SITES_IN_A_REGION}")
            if n % 10 == 0:
                site = replace(site, latitude=Decimal(51), longitude=Decimal(n) / 10_000)
            site = store.points.save(
                StockPoint(
                    site,
                    "salt",
                    "t",
                    policy=_POLICIES[n % len(_POLICIES)],
                    surface_m2=Decimal(1_500_000),
                    reorder_point=Decimal(200),
                    target_level=Decimal(800),
                    capacity=Decimal(1000),
                    min_safety_stock=Decimal(100),
                    lead_days=3,
                    delivery_days=Weekdays(frozenset(range(5))),
                    unit_price=Decimal(80),
                )
            ).site
            crew = Grant(Role.OPERATOR, ScopeKind.SITE, site.id)
            operator = store.people.add(telegram(FIRST_OPERATOR + n), "Crew", crew)
            store.people.set_language(operator.id, LANGUAGES[n // 5 % len(LANGUAGES)])
            chief = Grant(Role.SUPERVISOR, ScopeKind.REGION, site.region_id)
            store.people.add(telegram(2 + n // _SITES_IN_A_REGION), "Chief", chief)
        report = store.entries.open_report(now, "Simulation")
        store.entries.add_in_bulk(report, _history(sites, days, now))
        queue_due_work(store, now)
        store.sql.execute("DELETE FROM tasks")
        store.sql.execute("DELETE FROM checks")


def _history(sites: int, days: int, now: datetime) -> Iterator[tuple[int, str, str, int]]:
    """Day by day, as a live ledger grows, so that a stock point's rows lie far apart."""
    dice = random.Random(1)
    stocks = [dice.randint(300, 900) for _ in range(sites)]
    for days_ago in range(days, 0, -1):
        at = seconds(datetime.combine(now.date() - timedelta(days_ago), time(6), ZONE))
        for n in range(sites):
            stocks[n] -= dice.randint(5, 35)
            if stocks[n] < 250:
                stocks[n] += 600
                yield n + 1, "receipt", "600", at - 60
            yield n + 1, "count", str(stocks[n]), at
