"""`auto` keeps its promise, starts sensibly, and stands noisy counts."""

from datetime import date, timedelta
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.wording import as_text, explain
from core.advice.levels import levels_on
from core.forecasting.history import History
from core.policies.policy import Levels
from core.stock.ledger import Entry, Kind, placed_on, replay
from core.studies.backtest import Scenario, backtest
from core.terms.calendar import Weekdays
from core.terms.season import Season
from tests.harness.demand import FIRST, generated
from tests.harness.network import point

GOODS = point("Ridge", "goods", "t", lead_days=4)


def after(used, goods=GOODS):
    return levels_on(
        goods, History(FIRST, np.array(used, dtype=float)), FIRST + timedelta(len(used))
    )


@pytest.mark.parametrize("kind", ["steady", "trend", "doubling", "slow mover", "rare lumps"])
def test_it_serves_about_what_was_asked_with_an_order_a_week_at_most(kind):
    [run] = backtest(GOODS, generated(kind, 7), ["auto"], Scenario(date(2021, 10, 1)))
    score = run.score()
    assert score.fill_rate >= 0.98
    assert score.orders <= score.days / 7


def test_more_service_takes_more_stock_and_a_load_counts_as_some():
    used = generated("steady", 1).used

    def low(**settings):
        return after(used, point("Ridge", "goods", "t", lead_days=4, **settings)).reorder_point

    assert low(service_level=0.9) < low() < low(service_level=0.999) < 2 * 500
    assert low(order_multiple=5000) < low(order_multiple=100)


def test_it_builds_stock_for_the_winters_peak_and_not_for_its_end():
    salt = point("Ridge", "salt", "t", lead_days=6, season=Season.spanning(10, 4))
    peak, end = (levels_on(salt, generated("winters", 1), date(2026, m, 10)) for m in (1, 4))
    assert end.reorder_point < peak.reorder_point * Decimal("0.7")


def test_it_starts_after_a_week_and_says_that_it_is_guessing():
    assert after([10] * 6).days_needed == 1
    first = after([10] * 7)
    assert 50 <= first.reorder_point < 100
    assert "first estimate" in as_text(explain(GOODS, first.reasons[0]))


def test_the_sheets_levels_stand_in_for_four_weeks_or_with_a_season_for_a_year():
    sheet = {"policy": "auto", "reorder_point": 1, "target_level": 2}
    all_year = point("Ridge", "salt", "t", **sheet)
    seasonal = point("Ridge", "salt", "t", season=Season.spanning(10, 4), **sheet)
    assert after([10] * 27, all_year).target_level == 2 < after([10] * 28, all_year).target_level
    assert after([10] * 90, seasonal).target_level == 2 < after([10] * 365, seasonal).target_level


def test_counts_with_noise_and_gaps_give_about_the_levels_that_true_use_does():
    dice, used = np.random.default_rng(3), generated("steady", 3).used[:200]
    stock = 30_000 - np.concatenate(([0], np.cumsum(used))) + dice.normal(0, 25, 201)
    counts = [
        Entry(Kind.COUNT, Decimal(round(left)), placed_on(GOODS, Kind.COUNT, FIRST + timedelta(n)))
        for n, left in enumerate(stock)
        if dice.random() < 0.8
    ]
    learned = levels_on(GOODS, History.learned_from(replay(GOODS, counts)), FIRST + timedelta(200))
    assert float(learned.target_level / after(used).target_level) == pytest.approx(1, abs=0.1)


def test_it_covers_the_days_until_the_next_count():
    used = [100] * 57  # and then it is a Friday
    weekdays = point("Ridge", "goods", "t", lead_days=4, count_days=Weekdays(frozenset(range(5))))
    assert after(used, weekdays).reorder_point > after(used).reorder_point + 100


@pytest.mark.filterwarnings("error")
@settings(max_examples=150)
@given(
    st.lists(st.sampled_from([0, 0, np.nan, 0.001, 1, 7, 1e9]), min_size=1, max_size=12),
    st.sampled_from([1, 3, 40, 100]),
    st.sampled_from([0, 1, 30, 365]),
    st.sampled_from(["auto", "auto", "continuous", "minmax", "consignment"]),
    st.sampled_from([0.01, 0.995, 0.999999]),
)
def test_no_history_breaks_a_learning_policy(pattern, repeats, lead_days, policy, level):
    goods = point("Ridge", "goods", "t", policy=policy, lead_days=lead_days, service_level=level)
    for used in (pattern * repeats, np.repeat(pattern, repeats)):
        levels = after(used, goods)
        assert all(explain(goods, reason) for reason in levels.reasons)
        assert not isinstance(levels, Levels) or 0 <= levels.reorder_point <= levels.target_level


def test_ten_steady_days_give_about_the_same_levels_every_time():
    dice, goods = np.random.default_rng(2), point("Ridge", "goods", "pcs", lead_days=21)
    lows = [after(dice.poisson(10, 10), goods).reorder_point for _ in range(100)]
    assert 130 < min(lows) < max(lows) < 500  # the cover takes 220


def test_a_short_steady_history_takes_about_the_textbooks_safety_stock():
    dice, goods = np.random.default_rng(4), point("Quay", "diesel", "L", order_multiple=1)
    lows = [float(after(dice.normal(1000, 100, 42), goods).reorder_point) for _ in range(30)]
    assert 1.2 < (np.mean(lows) - 2000) / (100 * 2**0.5) < 2.2


def test_weekly_totals_do_not_pass_for_steady_days():
    used = np.random.default_rng(5).gamma(1, 100, 364)
    goods = point("Ridge", "goods", "t", order_multiple=1)
    by_week = np.repeat(used.reshape(-1, 7).mean(axis=1), 7)
    assert 0.7 < after(by_week, goods).reorder_point / after(used, goods).reorder_point < 1.4


@pytest.mark.parametrize("shortage", [1, 5])
def test_with_costs_no_service_level_is_much_cheaper(shortage):
    goods = point("Ridge", "goods", "t", lead_days=4, order_multiple=1)
    history = History(FIRST, np.random.default_rng(6).gamma(3, 30, 400))

    def cost(**aim):
        scenario = Scenario(FIRST + timedelta(100), **aim)
        score = backtest(goods, history, ["auto"], scenario)[0].score()
        return 0.05 * score.mean_stock * score.days + shortage * score.lost

    by_service = [cost(service_level=Decimal(share)) for share in ("0.8", "0.9", "0.97", "0.995")]
    assert cost(holding_cost=Decimal("0.05"), shortage_cost=Decimal(shortage)) < 1.05 * min(
        by_service
    )


def test_with_order_days_it_covers_to_the_next_ones_delivery_and_no_cycle():
    mondays = point("Ridge", "goods", "t", lead_days=2, order_days=Weekdays(frozenset({0})))
    levels = after([100] * 60, mondays)  # and then it is a Monday
    assert 850 < levels.reorder_point == levels.target_level < 950


def _salt_levels(seed, day):
    salt = point("Ridge", "salt", "t", lead_days=6, season=Season.spanning(10, 4))
    return levels_on(salt, generated("winters", seed), day)


def test_stock_for_storms_is_run_down_sooner_than_it_was_built():
    def low(day):
        return sum(_salt_levels(seed, day).reorder_point for seed in range(5))

    peak = date(2025, 1, 21)
    assert low(peak + timedelta(42)) < Decimal("0.9") * low(peak - timedelta(42)) < low(peak)


def test_lumps_without_a_season_get_about_the_same_levels_all_year():
    lumps = History(FIRST, np.concatenate([generated("rare lumps", n).used for n in (1, 2)]))
    days = [FIRST + timedelta(1100 + 30 * n) for n in range(12)]
    lows = [levels_on(GOODS, lumps, day).reorder_point for day in days]
    assert max(lows) < Decimal("1.35") * min(lows)


def test_a_few_winters_of_like_storms_are_not_taken_for_the_worst():
    used = np.zeros(3 * 365)
    used[[365 * year + day for year in range(3) for day in range(70, 150, 16)]] = 100
    salt = point("Ridge", "salt", "t", lead_days=6, season=Season.spanning(10, 4))
    assert 150 < levels_on(salt, History(FIRST, used), date(2024, 1, 10)).reorder_point < 300


def test_use_between_two_far_counts_is_covered_like_steady_days():
    assert 4600 < after([1000] * 40).reorder_point < 5600  # the cover takes 5,000


@pytest.mark.parametrize("scatter", [0.001, 0.03, 0.1])
def test_use_that_steps_evenly_down_to_r_is_served_as_asked(scatter):
    history = History(FIRST, np.random.default_rng(1).normal(3000, 3000 * scatter, 400))
    [run] = backtest(GOODS, history, ["auto"], Scenario(FIRST + timedelta(60)))
    assert 0.992 < run.score().fill_rate < 0.9995


def test_a_first_storm_out_of_nothing_is_believed():
    assert after([0] * 110 + [60, 90, 40] + [0] * 3).reorder_point > 190
