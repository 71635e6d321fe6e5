"""Stock points lend each other what they have in common, and nothing else."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest

from bot.wording import as_text, explain
from core.advice.levels import levels_on
from core.forecasting.history import History
from core.forecasting.network import enough_of, learn, shared_with
from core.studies.backtest import Scenario, backtest, network_under
from tests.harness.demand import with_a_peak
from tests.harness.network import point

TODAY = date(2027, 1, 11)  # a Monday, a week before the peak


def site(n, product, mean, days, peak=1):
    return point(f"Site {n}", product, "pcs", lead_days=20), with_a_peak(TODAY, days, mean, peak)


def sites(product, peak, days=1095):
    return [site(n, product, 200 + 20 * n, days, peak) for n in range(4)]


def levels_among(network, goods, history):
    shared = shared_with(goods, learn([*network, (goods, history)], TODAY))
    return levels_on(goods, replace(history, shared=shared), TODAY)


@pytest.mark.parametrize("days", [370, 1095])
def test_a_new_site_borrows_its_products_season_and_not_its_size(days):
    network = sites("gas", 4, days) + sites("soap", 1, days)
    gas, soap = (levels_among(network, *site(9, name, 10, 10)) for name in ("gas", "soap"))
    assert 170 < soap.reorder_point < 300  # their covers take 210 and 630
    assert 450 < gas.reorder_point < 900
    said = [as_text(explain(network[0][0], reason)) for reason in gas.reasons]
    assert "Borrowed from 5 stock points of gas: the season, how much use varies." in said


def test_a_new_product_borrows_only_a_season_that_many_products_have():
    new, alike = site(9, "oil", 10, 10), [site(n, f"gas {n}", 50 + n, 730, 4) for n in range(20)]
    assert levels_among(sites("gas", 4), *new).reorder_point < 300
    assert levels_among(sites("gas", 4) + sites("soap", 1), *new).reorder_point < 300
    assert levels_among(alike, *new).reorder_point > 450


def test_a_clear_pattern_of_its_own_is_kept():
    flat, peaked = site(9, "gas", 100, 730), site(9, "soap", 100, 1095, 4)
    assert levels_among(sites("gas", 4), *flat).reorder_point < 2600
    assert levels_among(sites("soap", 1), *peaked).reorder_point > 5000


def test_weekdays_and_holidays_are_lent_from_a_sites_third_day():
    days = [TODAY - timedelta(n) for n in range(200, 0, -1)]
    holidays = frozenset(days[10::20])
    usual = [
        100 * (2 if day.weekday() == 0 else 1) * (1.5 if day in holidays else 1) for day in days
    ]
    dice, goods = (
        np.random.default_rng(1),
        point("New", "diesel", "L", lead_days=0, order_multiple=1),
    )
    network = [
        (goods, History(days[0], dice.poisson(usual) * 1.0, holidays=holidays)) for _ in "abc"
    ]
    new = History(days[-3], np.array([990.0, 1020, 995]))
    assert 1900 < levels_among(network, goods, new).reorder_point < 2600
    on_holiday = replace(new, holidays=frozenset({TODAY}))
    assert 2700 < levels_among(network, goods, on_holiday).reorder_point < 3600


def test_a_large_network_is_sampled_from_every_product():
    salt = [point(f"Yard {n}", "salt", "t") for n in range(3000)]
    chosen = enough_of([*salt, point("Quay", "brine", "t")])
    assert sorted(p.product for p in chosen) == ["brine"] + ["salt"] * 40


def test_the_backtest_lends_the_past_and_never_the_future():
    def reorder_points(network):
        goods, history = site(9, "gas", 10, 60)
        scenario = Scenario(TODAY - timedelta(28))
        lenders = network_under(scenario, [*network, (goods, history)])
        [run] = backtest(goods, history, ["auto"], scenario, lenders)
        return [day.reorder_point for day in run.days]

    network = sites("gas", 4)
    surged = [(p, replace(h, used=np.append(h.used[:-14], [9000] * 14))) for p, h in network]
    plain, surprised = reorder_points(network), reorder_points(surged)
    assert plain[:21] == surprised[:21]
    assert plain != surprised
    assert plain[-1] > 2 * reorder_points([])[-1]


@pytest.mark.parametrize(("power", "growth"), [(0.5, 0), (1, 1)])
def test_a_product_learns_how_its_scatter_grows_with_the_size_of_a_site(power, growth):
    dice, first = np.random.default_rng(1), TODAY - timedelta(200)

    def sized(mean):
        used = dice.normal(mean, 10 * (mean / 100) ** power, 200)
        return point(f"Site {mean}", "gas", "L", lead_days=3, order_multiple=1), History(
            first, used
        )

    network, (small, history) = [sized(100 * 2**n) for n in range(6)], sized(50)
    spread = shared_with(small, learn(network, TODAY)).spread
    assert spread.growth == pytest.approx(growth, abs=0.15)
    newcomer = History(TODAY - timedelta(3), history.used[-3:])
    assert 160 < levels_among(network, small, newcomer).reorder_point < 260  # the cover takes 200
