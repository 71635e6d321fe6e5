"""Sheets sent in the chat, `/export` and `/set`."""

import io

import openpyxl

MILL = b"site,product,unit\nMill,sand,t\n"


async def test_an_admin_sees_a_preview_and_imports_with_one_press(world):
    assert "Mill sand" in await world.upload("admin", "mill.csv", MILL)
    assert not world.store.points.at_site("Mill")
    button = world.button("admin", "Import")
    await world.restart()
    await world.press("admin", button)
    assert world.store.points.at_site("Mill")
    assert await world.press("admin", button)


async def test_a_bad_sheet_is_answered_with_its_errors_and_nobody_else_may_send_one(world):
    reply = await world.upload("admin", "h.csv", b"date,site,count\n2027-01-02,<Rigde>,5\n")
    assert 'line 2: There is no site "<Rigde>"' in reply
    assert "admin" in await world.upload("chief", "mill.csv", MILL)
    assert not any(shown.buttons for shown in world.api.shown)


async def test_export_holds_only_the_senders_scope(world):
    await world.say("quay", "diesel 9000")
    await world.say("ridge", "salt 400")
    await world.say("chief", "/export")
    workbook = openpyxl.load_workbook(io.BytesIO(world.inbox("chief")[-1].file))
    assert [row[0] for row in workbook["stock"].values] == ["site", "Ridge", "Vale"]
    assert [row[0] for row in workbook["entries"].values] == ["site", "Ridge"]


async def test_set_makes_a_sheets_checks_and_the_new_levels_count_at_once(world):
    await world.play("""
        quay> diesel 9000
        quay< 9000 L
        admin> /set Quay diesel reorder_point 19000
        admin< reorder_point 19000 is above target_level 18000
        admin> /set Quay diesel capacity 24,000
        admin< 24,000
        chief> /set Ridge capacity 5
        chief< not part of your role
        admin> /set Quay diesel reorder point 9000
        admin< reorder_point 6000 → 9000
        admin< Reorder diesel at Quay
    """)
