"""From the feed to a storm message, and a feed that fails."""

from datetime import date

import pytest
from aiohttp import web

from bot.weather.fetching import FAULT
from bot.weather.learning import LEARNT_FOR
from tests.harness.network import add_network
from tests.harness.services import MILD, SNOW, Forecaster

STORM = [date(2027, 1, day) for day in (14, 15, 16)]


def down():
    return web.Response(status=502)


@pytest.fixture
async def feed(empty_world):
    feed = await Forecaster(empty_world).start()
    empty_world.set_up(DEPOTBOT_WEATHER_URL=feed.url, DEPOTBOT_WEATHER_KEY="simulated-key")
    add_network(empty_world.store)
    empty_world.store.sql.execute("UPDATE sites SET latitude = '51', longitude = '5'")
    empty_world.record("Ridge", "count", 100, "2027-01-13 07:00")
    empty_world.record("Vale", "count", 1300, "2027-01-13 07:00")
    yield feed
    await feed.stop()


async def fetched(feed, at=None):
    world, asked = feed.world, len(feed.requests)
    world.store.facts.forget(LEARNT_FOR)
    await (world.restart(at) if world.serving else world.start())
    await world.until(lambda: len(feed.requests) > asked, "a request")
    await world.until(lambda: any(map(world.store.facts.get, (LEARNT_FOR, FAULT))), "its end")
    await world.settle()
    return world


def storms(world, who="chief"):
    return [shown for shown in world.inbox(who) if shown.text.startswith("❄️")]


async def test_a_storm_is_told_once_for_its_region_and_a_transfer_tells_both_crews(feed):
    feed.weather = lambda day: SNOW if day in STORM else MILD
    world = await fetched(feed)
    [storm] = storms(world)
    assert "From Thu 14 Jan to Sat 16 Jan it should take about 448 t" in storm.text
    assert "Ridge has 100 t, and may run out by Fri 15 Jan" in storm.text
    await world.play("""
        chief presses Move 111 t: Vale → Ridge
        chief< Stock moves when a crew reports it
        vale< take 111 t of salt from Vale to Ridge
        ridge< has asked Vale to bring 111 t
        second< Chief has asked Vale
        second presses Move
        second! already been asked for
    """)
    assert world.standing("Ridge").on_hand == 100
    await fetched(feed, "2027-01-13 07:40")
    assert len(storms(world)) == 1
    assert "goes by its road surface" in await world.say("chief", "/why Ridge")
    assert await world.say("chief", "/chart Ridge")


async def test_mild_weather_is_no_news_and_fuel_is_left_alone(feed):
    world = await fetched(feed)
    assert not any("run out" in shown.text for shown in world.api.shown)
    assert world.standing("Quay diesel").history.outlook == {}


async def test_an_outlook_raises_levels_only_beyond_r_and_lapses_after_a_day(feed):
    feed.weather = lambda day: (90, 80, -7, -2) if day in STORM else MILD
    world = await fetched(feed)
    assert world.standing("Ridge").levels.reorder_point > 300
    await world.say("chief", "/expect storm Ridge 1 turnout tomorrow for 3 days")
    assert world.standing("Ridge").levels.reorder_point == 330
    feed.fault = down
    await fetched(feed, "2027-01-14 08:00")
    assert world.standing("Vale").levels.reorder_point == 500


@pytest.mark.parametrize("fault", ["down", "nulls", "nonsense"])
async def test_a_failing_feed_changes_nothing_and_the_admins_hear_once(feed, fault, caplog):
    feed.fault = {"down": down, "nonsense": lambda: web.json_response([1])}.get(fault)
    feed.weather = lambda day: (None,) * 4
    world = await fetched(feed)
    await fetched(feed, "2027-01-13 07:40")
    assert sum("weather outlook" in shown.text for shown in world.inbox("admin")) == 1
    assert world.store.db["weather"].count == 0
    assert "simulated-key" not in "".join(
        r.getMessage() for r in caplog.records if r.name.startswith("bot")
    )


async def test_a_feed_that_fails_midway_leaves_the_sites_that_it_has_answered_for(feed):
    def mild_for_one_request(day):
        feed.fault = down
        return MILD

    feed.weather = mild_for_one_request
    feed.world.store.sql.execute("UPDATE sites SET timezone = 'Europe/Dublin' WHERE name = 'Vale'")
    world = await fetched(feed)
    kept = [world.store.weather.of_point(world.point(site).id) for site in ("Ridge", "Vale")]
    assert [len(days) for days in kept] == [100, 0]
    assert sum("weather outlook" in shown.text for shown in world.inbox("admin")) == 1

    feed.fault, feed.weather = None, lambda day: MILD
    await world.restart()
    await world.until(lambda: not world.store.facts.get(FAULT), "the fault's end")
    assert len(world.store.weather.of_point(world.point("Vale").id)) == 100


async def test_an_admin_gives_a_site_its_place_by_a_location(world):
    await world.say("admin", location={"latitude": 51.16123, "longitude": -4.99})
    await world.press("admin", "Vale")
    site = world.point("Vale").site
    assert (str(site.latitude), str(site.longitude)) == ("51.1612", "-4.99")
    assert "only read text" in await world.say("ridge", location={"latitude": 1, "longitude": 1})


def test_the_command_fails_without_its_setting(cli):
    assert "DEPOTBOT_WEATHER_URL" in cli("weather", ok=False).output
