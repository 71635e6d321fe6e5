"""The run-out warning looks at dates, whatever the position."""

import re
from datetime import timedelta

import pytest

from core.advice.run_out import expected_course
from core.stock.people import Role
from tests.harness.network import appoint, point


def warnings(world, who="chief"):
    return [shown.text for shown in world.inbox(who) if "run out" in shown.text]


@pytest.fixture
async def snowy(world):
    """Ridge has used 50 t a day, and had 400 t yesterday. Vale has plenty."""
    await world.stop()
    for day in range(5, 13):
        world.record("Ridge", "count", 400 + 50 * (12 - day), f"2027-01-{day:02} 07:30")
    world.record("Vale", "count", 900, "2027-01-13 06:00")
    return await world.start()


async def test_a_delivery_far_ahead_does_not_hide_a_stock_out(snowy):
    await snowy.say("chief", "/order Ridge salt 500")
    await snowy.say("ridge", "salt 350")
    assert warnings(snowy) == []
    await snowy.press("mine", "Another date")
    await snowy.press("mine", "Tue 26 Jan")
    [warning] = warnings(snowy)
    assert "50 t a day, it may run out by Wed 20 Jan" in warning
    assert "next delivery is due Tue 26 Jan" in warning
    assert "Vale (up to 399 t)" in warning


async def test_a_small_delivery_soon_does_not_hide_one_either(snowy):
    await snowy.say("chief", "/order Ridge salt 500")
    await snowy.press("mine", "Another date")
    await snowy.say("chief", "/order Ridge salt 10")
    await snowy.press("mine", "Tue 26 Jan")
    assert len(warnings(snowy)) == 1


async def test_the_warning_is_part_of_a_prompt_and_comes_again_only_when_clearly_worse(snowy):
    await snowy.play("""
        ridge> salt 290
        ridge< 290 t
        chief< Reorder … may run out by Mon 18 Jan. The next order can come Tue 19 Jan … Vale
        second< may run out
        ridge> salt 280
        ridge< 280 t
        ridge> salt 90
        ridge< 90 t
        chief< Ridge: 90 t of salt on hand … may run out by Thu 14 Jan
        second< may run out
        ridge> salt 88
        ridge< 88 t
    """)


async def test_a_site_that_would_fall_to_its_own_r_is_no_donor(snowy):
    snowy.record("Vale", "count", 500.5, "2027-01-13 07:00")
    await snowy.say("ridge", "salt 200")
    assert "spare" not in warnings(snowy)[0]


async def test_the_donors_named_are_those_that_can_spare_most_not_the_fullest(snowy):
    yards = {"Ash": (2000, 1990), "Elm": (1900, 1880), "Fir": (1800, 1770), "Oak": (1700, 1660)}
    yards |= {"Box": (900, 100), "Yew": (950, 150), "Pine": (700, 0), "Teak": (30, 0)}
    for name, (stock, low) in yards.items():
        levels = {"reorder_point": low, "target_level": 2000}
        snowy.store.points.save(point(name, "salt", "t", "Hills", **levels))
        snowy.record(name, "count", stock, "2027-01-13 07:00")
    await snowy.say("ridge", "salt 200")
    assert re.findall("|".join([*yards, "Vale"]), warnings(snowy)[0]) == ["Box", "Yew", "Pine"]


async def test_a_donor_outside_the_readers_scope_is_named_without_its_stock(snowy):
    appoint(snowy.store, 91, "Guest", Role.SUPERVISOR, "Ridge")
    await snowy.say("ridge", "salt 200")
    assert warnings(snowy, "guest")[0].endswith("Can spare some: Vale.")


async def test_a_silent_site_is_warned_of_from_its_expected_stock(snowy):
    await snowy.restart("2027-01-16 07:30")
    assert len(warnings(snowy)) == 1


async def test_an_overdue_order_is_not_counted_on(world):
    await world.say("chief", "/order Ridge salt 300")  # due on the 19th
    await world.restart("2027-01-21 06:00")
    for day, stock in ((18, 380), (19, 320), (20, 260)):
        world.record("Ridge", "count", stock, f"2027-01-{day} 06:00")
    await world.say("ridge", "salt 200")
    assert "by Sun 24 Jan. The delivery due Tue 19 Jan has not come" in warnings(world)[-1]


async def test_a_shortage_that_a_delivery_put_off_is_warned_of_again(snowy):
    await snowy.say("ridge", "salt 250")
    assert len(warnings(snowy)) == 1
    await snowy.say("ridge", "received 100")  # enough for the lead time, but only just
    await snowy.restart("2027-01-16 06:00")
    await snowy.say("ridge", "salt 240")
    assert "run out by Wed 20 Jan" in warnings(snowy)[-1]


async def test_the_expected_course_does_not_count_on_an_overdue_order(snowy):
    await snowy.say("chief", "/order Ridge salt 300")
    await snowy.restart("2027-01-21 06:00")
    course = expected_course(snowy.standing("Ridge"), snowy.now + timedelta(days=5))
    assert [stock for _, stock in course] == sorted((stock for _, stock in course), reverse=True)
