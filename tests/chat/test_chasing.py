"""What the bot asks after by itself: once, on time, and in each site's own zone."""

from dataclasses import replace
from datetime import UTC, datetime, time, timedelta

import pytest

from bot.schedule import chasing
from bot.service.routine import tick
from core.stock.stock_point import Site
from core.terms.calendar import Weekdays
from tests.harness.network import CHATS, telegram


def change(world, words, **settings):
    world.store.points.save(replace(world.point(words), **settings))


def texts(world, who, phrase):
    return [shown.text for shown in world.inbox(who) if phrase in shown.text]


async def test_silence_is_reminded_and_three_hours_later_listed(world):
    await world.say("ridge", "salt 400")
    await world.say("quay", "diesel 9000")
    await world.play("""
        at 2027-01-13 08:59
        at 2027-01-13 09:00
        vale< No count yet today at Vale: salt.
        quay< No count yet today at Quay: petrol.
        quay> petrol 9000
        quay< 9000 L
        at 2027-01-13 11:59
        at 2027-01-13 12:00
        chief< 1 site has sent no count today Vale: salt (never counted)
        second< Vale
        at 2027-01-13 20:00
    """)


async def test_reminders_that_take_several_pages_reach_each_operator_once(world, monkeypatch):
    monkeypatch.setattr(chasing, "_REMINDED_AT_ONCE", 2)
    await world.advance("2027-01-13 09:00")
    assert [len(texts(world, who, "No count yet")) for who in ("quay", "ridge", "vale")] == [1] * 3
    assert texts(world, "quay", "at Quay: diesel")[0].count("petrol") == 1


async def test_whoever_loses_their_site_while_a_page_waits_is_not_reminded_of_it(world):
    crew = world.store.people.at(telegram(CHATS["ridge"]))
    readers = [[crew.id, [world.point("Vale").id, world.point("Ridge").id]], [9999, [1]]]
    world.store.tasks.add(chasing.REMINDER_PAGE, {"day": "2027-01-13", "readers": readers})
    await world.settle()
    [reminder] = texts(world, "ridge", "No count yet")
    assert "Ridge" in reminder
    assert "Vale" not in reminder


async def test_a_site_keeps_its_own_days_hour_and_zone(world):
    change(world, "Ridge", count_days=Weekdays(frozenset({0, 4})))
    change(world, "Vale", site=Site("Vale", "Hills", "America/Chicago"), count_by=time(6, 30))
    await world.advance("2027-01-13 13:29")
    assert not world.inbox("ridge") + world.inbox("vale")
    await world.play("""
        at 2027-01-13 13:30
        vale< No count yet
    """)


async def test_nobody_is_reminded_out_of_season(world):
    await world.restart("2027-07-01 12:30")
    assert not world.inbox("ridge")
    assert texts(world, "quay", "No count yet")


async def test_work_missed_while_down_goes_out_once(world):
    await world.restart("2027-01-26 09:30")
    await world.restart("2027-01-26 09:40")
    assert len(texts(world, "ridge", "No count yet")) == 1
    assert len(texts(world, "chief", "Weekly summary")) == 1


async def test_a_new_database_owes_no_summary_until_monday_morning(world):
    await world.advance("2027-01-18 07:59")
    assert not texts(world, "chief", "Weekly summary")
    await world.advance("2027-01-18 08:00")
    assert texts(world, "chief", "Weekly summary")


@pytest.mark.parametrize("night", ["2027-03-28", "2027-10-31"])
async def test_a_clock_change_neither_skips_nor_doubles_a_reminder(world, night):
    change(world, "Quay diesel", count_by=time(2, 30))
    await world.restart(f"{night} 00:30")
    for _ in range(10):
        world.now += timedelta(minutes=30)
        await tick(world.desk)
        await world.settle()
    assert len(texts(world, "quay", "No count yet today at Quay: diesel")) == 1


async def test_a_system_clock_set_back_repeats_nothing(world):
    await world.advance("2027-01-13 09:00")
    world.now = datetime(2027, 1, 13, 6, tzinfo=UTC)
    await world.advance("2027-01-13 09:01")
    assert len(texts(world, "ridge", "No count yet")) == 1


async def test_a_late_order_is_chased_once_and_then_weekly(world):
    await world.say("chief", "/order Ridge salt 125")
    await world.advance("2027-01-19 08:00")
    await world.play("""
        at 2027-01-20 07:00
        ridge< #1 is late: 125 t of salt for Ridge was due Tue 19 Jan … received 125 salt
        chief< #1 is late … Ridge received 125 salt … /close 1
        second< #1 is late
        at 2027-01-21 07:00
    """)
    await world.advance("2027-01-27 07:00")
    assert len(texts(world, "ridge", "is late")) == 2


async def test_after_an_outage_of_over_a_day_sites_are_asked_to_send_again(world):
    await world.restart("2027-01-14 07:00")
    assert not world.inbox("ridge")
    await world.restart("2027-01-16 07:00")
    await world.restart()
    [notice] = world.inbox("ridge")
    assert "from Thu 14 Jan 07:00" in notice.text
    assert "send again what you sent before Fri 15 Jan 07:00" in notice.text
