"""Setting a network up and looking after it, from the chat alone."""

import re

import pytest

from core.stock.people import Role
from tests.harness.network import appoint, point

STOCK = b"site,region,product,unit,supplier\nRidge,Hills,salt,t,Salt Mine\n"


async def first_admin(world):
    await world.start()
    return await world.say("admin", "/start " + re.search(r"start=(\w+)", world.printed[0])[1])


async def test_from_the_first_link_to_a_first_prompt_in_seven_steps(empty_world):
    assert "What is the depot" in await first_admin(empty_world)
    await empty_world.play("""
        admin> Hill Yard
        admin< What is kept at Hill Yard? … [› salt]
        admin presses salt
        admin> tonnes
        admin< When should I ask … [By the winter's month and the road surface]
        admin presses winter
        admin> 1.5
        admin< too small for a road surface
        admin> 1.5 km2
        admin< Hill Yard: salt is added … (R) 300 t
        admin< How much salt is at Hill Yard
        admin> 250
        admin< in stock 250 t
        admin< Reorder salt at Hill Yard … [Order 260 t]
    """)


async def test_a_sheet_instead_ends_the_first_admins_questions(empty_world):
    await first_admin(empty_world)
    await empty_world.upload("admin", "stock.csv", STOCK)
    await empty_world.press("admin", "Import")
    assert "in stock 250 t" in await empty_world.say("admin", "250")


async def test_one_line_adds_a_stock_point_and_warns_of_a_near_twin(world):
    reply = await world.say("admin", "/add Rigde, grit, t, density 1,5, lead days 3")
    assert "Rigde is very like Ridge" in reply
    assert (str(world.point("Rigde").density), world.point("Rigde").lead_days) == ("1.5", 3)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("/add Ridge, salt, t", "already has salt"),
        ("/add Hill, salt", "step by step"),
        ("/add Hill, salt, t, capcity 9", "Did you mean capacity"),
        ("/add Hill, salt, t, reorder_point 9, target_level 5", "is above target_level"),
        ("/rename Ridge to vale", "is taken"),
        ("/rename Ridge to Hills", "is taken"),
        ("/rename diesel to petrol", "is taken"),
        ("/rename Rige to Crest", "Did you mean Ridge"),
        ("/archive Hills", "several sites"),
        ("/reopen Ridge", "Not archived"),
        ("/away 2020-01-01", "no day ahead"),
    ],
)
async def test_bad_upkeep_names_its_cause_and_changes_nothing(world, line, cause):
    before = world.store.points.within()
    assert cause in await world.say("admin", line)
    assert world.store.points.within() == before


async def test_settings_can_be_changed_by_buttons(world):
    await world.play("""
        admin> /set Ridge
        admin< capacity: 1000 … [Road surface] … [What the store holds]
        admin presses What the store holds
        admin< capacity: 1000 … Type the new value
        admin> 1200
        admin< capacity 1000 → 1200
    """)
    assert world.facts() == []


async def test_old_names_buttons_roles_and_sheets_outlast_a_renaming(world):
    await world.say("ridge", "salt 250")
    for names in (
        "Ridge to Road to Crest",
        "Hills to Uplands",
        "Salt Mine to Rock",
        "salt to grit",
    ):
        assert "is now" in await world.say("admin", f"/rename {names}")
    await world.press("chief", "Order")
    assert "grit for Road to Crest" in world.inbox("mine")[-1].text
    assert "Road to Crest: grit used 10 t" in await world.say("chief", "Ridge used 10 salt")
    assert "changes nothing" in await world.upload("admin", "old.csv", STOCK)
    assert "Vale" in await world.say("chief", "/status Hills")
    assert "is now Ridge" in await world.say("admin", "/rename Road to Crest to Ridge")


async def test_a_name_that_is_a_site_and_a_region_means_the_site(world):
    world.store.points.save(point("Hills", "salt", "t", "Shore"))
    await world.upload(
        "admin", "p.csv", b"telegram_id,role,scope\n91,supervisor,Hills\n2,supervisor,Hills\n"
    )
    await world.press("admin", "Import")
    assert "Ridge" not in await world.say("guest", "/status")
    assert "<b>Hills" not in await world.say("chief", "/status")
    assert "of Hills" in await world.say("admin", "/invite supervisor region Hills")
    assert "region Hills" in await world.say("admin", "/rename Hills to Uplands")


async def test_an_archived_site_is_silent_keeps_its_past_and_comes_back(world, cli):
    await world.say("chief", "Ridge salt 250, Vale 900")
    await world.say("chief", "/order Ridge salt 10")
    assert "awaits order #1" in await world.say("admin", "/archive Ridge")
    await world.say("chief", "/cancel 1")
    await world.say("admin", "/archive Ridge")
    assert "archived" in await world.say("ridge", "salt 100")
    assert "archived" in await world.say("chief", "/status Ridge")
    mark = len(world.api.shown)
    await world.advance("2027-01-18 12:30")
    assert not [shown for shown in world.api.shown[mark:] if "Ridge" in shown.text]
    assert "Ridge" in cli("export", "entries").stdout
    cli("reopen", "Ridge")
    assert world.standing("Ridge").on_hand == 250


async def test_alerts_pass_those_who_are_away_until_their_day_has_ended(world):
    await world.say("chief", "/away 20 Jan")
    assert "admins get the alerts for Ridge, Vale" in await world.say("second", "/away today")
    await world.play("""
        ridge> salt 250
        ridge< 250 t
        admin< Reorder salt at Ridge
        at 2027-01-14 07:10
        second< Reorder salt at Ridge
    """)


async def test_no_count_is_asked_for_on_a_public_holiday(world):
    assert "needs a country" in await world.say(
        "admin", "/set Ridge count_days daily except holidays"
    )
    await world.say("admin", "/set Ridge country BE")
    await world.say("admin", "/set Ridge count_days mon-fri except holidays")
    await world.advance("2027-03-29 09:30")  # Easter Monday
    assert (len(world.inbox("ridge")), len(world.inbox("vale"))) == (0, 1)


@pytest.mark.parametrize("command", ["/export", "/template", "/people", "/invite admin"])
async def test_files_people_and_links_are_never_shown_to_a_group(world, command):
    assert "in private" in await world.say("admin", command, "group")
    assert (len(world.inbox("group")), len(world.inbox("admin"))) == (1, 1)


async def test_a_prompt_gets_no_fresh_figures_for_someone_who_has_lost_that_role(world):
    appoint(world.store, "chief", "Chief", Role.OPERATOR, "Quay")
    await world.say("ridge", "salt 250")
    await world.say("admin", "/remove Chief supervisor")
    await world.say("ridge", "used 13")
    assert ["237" in world.inbox(who)[0].text for who in ("chief", "second")] == [False, True]


async def test_a_report_in_the_middle_of_adding_is_recorded(world):
    await world.say("admin", "/add")
    await world.say("admin", "Heath")
    assert "Ridge: salt in stock 420 t" in await world.say("admin", "Ridge salt 420")


async def test_one_cost_alone_is_warned_of(world):
    assert "neither is used" in await world.say("admin", "/set Quay diesel holding_cost 0.01")
    assert "neither" not in await world.say("admin", "/set Quay diesel shortage_cost 2")


async def test_a_service_level_that_costs_set_aside_is_warned_of(world):
    for setting in ("policy auto", "holding_cost 0.05", "shortage_cost 9"):
        await world.say("admin", f"/set Ridge salt {setting}")
    assert "is not used" in await world.say("admin", "/set Ridge salt service_level 0.999")


async def test_a_change_of_policy_that_changes_the_lead_time_says_so(world):
    for setting in ("lead_days default", "surface_m2 2000000", "policy seasonal"):
        await world.say("admin", f"/set Ridge salt {setting}")
    assert "go from 6 to 1" in await world.say("admin", "/set Ridge salt policy auto")
    await world.say("admin", "/set Ridge salt lead_days 6")
    assert "⚠️" not in await world.say("admin", "/set Ridge salt policy seasonal")
