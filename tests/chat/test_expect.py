"""`/expect`."""

from dataclasses import replace
from datetime import date, timedelta

import pytest

from bot.language.announcements import read_announcement
from data.day_notes import DayNote

TODAY = date(2027, 1, 13)  # a Wednesday


async def test_a_storm_raises_the_levels_at_once_shows_in_the_reasons_and_lapses(world):
    await world.play("""
        ridge> salt 400
        ridge< 400 t
        chief> /expect storm Ridge 4 turnouts tomorrow for 2 days
        chief< a storm of 4 turnouts in all from Thu 14 Jan to Fri 15 Jan, for Ridge salt
        chief< Reorder salt at Ridge … (R) 420 t … (S) 630 t … [Order 230 t]
        second< Reorder salt at Ridge
        second> /expect a storm of 4 turnouts at Ridge, Thursday to Friday
        second< already noted
        chief> /why Ridge
        chief< A storm until Fri 15 Jan should take 120 t more … On Fri 15 Jan … R 360 and S 570
    """)
    await world.advance("2027-01-16 06:00")
    assert world.standing("Ridge").levels.reorder_point == 300


async def test_a_storm_can_be_taken_back(world):
    await world.say("chief", "/expect storm Hills D E")
    assert world.standing("Vale").levels.reorder_point == 500 + 170
    assert "3.4 turnouts in all from Wed 13 Jan to Thu 14 Jan: 2 stock" in await world.say(
        "second", "/expect"
    )
    await world.press("second", "Take back")
    assert world.standing("Vale").levels.reorder_point == 500


async def test_winter_types_take_what_they_took_at_that_depot(world):
    days = [TODAY - timedelta(n) for n in range(1, 6)]
    for day in days:
        world.record("Ridge", "use", 90, f"{day} 12:00")
    with world.store.transaction():
        world.store.day_notes.save(DayNote(world.point("Ridge").id, d, weather="D") for d in days)
    assert "6 turnouts" in await world.say("chief", "/expect storm Ridge D tomorrow for 2 days")


async def test_a_holiday_raises_a_stations_forecast_and_its_counts_drive_the_prompt(world):
    with world.store.transaction():
        world.store.points.save(replace(world.point("Quay diesel"), policy="continuous"))
    for back in range(1, 29):
        world.record("Quay diesel", "use", 2000, f"{TODAY - timedelta(back)} 12:00")
    await world.play("""
        quay> diesel 7050
        quay< 7050 L
        admin> /expect holiday Quay tomorrow
        admin< a holiday on Thu 14 Jan, for Quay diesel
        admin< Reorder diesel at Quay … (S) 7084 L … [Order 1000 L]
    """)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("rain tomorrow", "a price rise or a price drop?"),
        ("storm Ridge tomorrow", "how large"),
        ("storm Ridge 0 turnouts", "how large"),
        ("storm Quay 2 turnouts", "no site"),
        ("storm Ridge 2 turnouts 2027-01-10", "has passed"),
        ("storm Ridge 2 turnouts 1 March", "too far"),
        ("storm Ridge 2 turnouts 2/3", "no date that I can be sure of"),
        ("storm Ridge 2 turnouts 9999-12-31 to Tuesday", "no date that I can be sure of"),
        ("storm Ridge 2 turnouts 20 Jan to 15 Jan", "one period"),
        ("storm Ridge C D tomorrow for 3 days", "each of the 3 days"),
        ("holiday Ridge tomorrow", "would change nothing"),
    ],
)
async def test_what_is_unclear_notes_nothing(world, words, cause):
    assert cause in await world.say("chief", f"/expect {words}")
    assert not world.standing("Ridge").history.expectations


def test_a_sites_name_is_not_taken_for_a_day_or_a_winter_type():
    said = read_announcement("storm sun valley b CD from Sat", TODAY, ["Sun Valley B"])
    assert (said.place, said.winter_types, said.days) == ("Sun Valley B", "CD", [date(2027, 1, 16)])


@pytest.mark.parametrize(
    ("words", "noted"),
    [
        ("2 turnouts a day tomorrow for 3 days", "6 turnouts in all from Thu 14 Jan to Sat 16"),
        ("3 turnouts this weekend", "3 turnouts in all from Sat 16 Jan to Sun 17 Jan"),
        ("3 turnouts 20 to 22 Jan", "from Wed 20 Jan to Fri 22 Jan"),
        ("3 turnouts 20-22 Jan", "from Wed 20 Jan to Fri 22 Jan"),
    ],
)
async def test_other_ways_to_give_a_storms_size_and_days(world, words, noted):
    assert noted in await world.say("chief", f"/expect storm Ridge {words}")


async def test_a_price_drop_lowers_a_stations_levels(world):
    with world.store.transaction():
        world.store.points.save(replace(world.point("Quay diesel"), policy="continuous"))
    for back in range(1, 29):
        world.record("Quay diesel", "use", 2000, f"{TODAY - timedelta(back)} 12:00")
    before = world.standing("Quay diesel").levels.target_level
    assert "a price drop" in await world.say("admin", "/expect price drop Quay tomorrow")
    assert world.standing("Quay diesel").levels.target_level < before


async def test_an_announcement_is_read_in_its_senders_language(world):
    await world.say("chief", "/language nl")
    assert "Ridge" in await world.say("chief", "/expect storm Ridge 3 strooibeurten morgen")
    assert world.standing("Ridge").levels.reorder_point == 390
