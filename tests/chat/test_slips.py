"""Slips that a crew mends in its own way, and loads that both ends tell of."""

import pytest

from core.stock.people import Role
from tests.harness.network import appoint


def on_hand(world, *places):
    return [world.standing(words).on_hand for words in places]


@pytest.fixture
async def counted(world):
    world.record("Ridge", "count", 500, "2027-01-12 07:00")
    world.record("Vale", "count", 900, "2027-01-12 07:00")
    return world


async def test_a_slip_during_a_guided_count_stays_with_its_product(world):
    for text in ("/count", "7000", "/undo", "8000", "sorry 8100", "6000"):
        await world.say("quay", text)
    assert on_hand(world, "Quay diesel", "Quay petrol") == [8100, 6000]


async def test_sorry_can_replace_the_receipt_before_a_count(counted):
    await counted.say("ridge", "received 120, now 610")
    await counted.say("ridge", "sorry 130")
    await counted.press("ridge", "Yes, for: received 120")
    assert on_hand(counted, "Ridge") == [610]
    assert [q for *_, kind, q in counted.facts() if kind == "receipt"] == [130]


async def test_sorry_hours_later_is_still_no_count(counted):
    await counted.say("ridge", "received 120")
    await counted.advance("2027-01-13 11:30")
    assert "replace that?" in await counted.say("ridge", "sorry 130")
    await counted.press("ridge", "Yes. Received 130")
    assert on_hand(counted, "Ridge") == [630]


async def test_a_count_that_is_corrected_late_leaves_no_use_behind(counted):
    await counted.say("ridge", "48")
    await counted.advance("2027-01-13 08:10")
    assert "❓" not in await counted.say("ridge", "sorry 480")
    assert sum(counted.standing("Ridge").ledger.use.values()) == 20


async def test_sorry_keeps_the_day_of_the_count(world):
    await world.say("ridge", "yesterday 430")
    assert "440 t, on Tue 12 Jan" in await world.say("ridge", "sorry 440")
    assert world.facts() == [("Ridge", "salt", "count", 440)]


async def test_an_edit_of_what_was_replaced_says_so(counted):
    await counted.say("ridge", "received 120")
    first = counted.last_message["ridge"]
    await counted.say("ridge", "sorry 130")
    await counted.press("ridge", "Yes")
    counted.last_message["ridge"] = first
    assert "later message has replaced" in await counted.edit("ridge", "received 135")


@pytest.mark.parametrize("again", ["yesterday received 120", "received 120 order 1"])
async def test_a_load_that_is_told_again_next_day_is_asked_back(counted, again):
    await counted.say("chief", "/order Ridge salt 120")
    await counted.say("ridge", "received 120")
    await counted.advance("2027-01-14 06:00")
    assert "another one?" in await counted.say("ridge", again)
    assert "counts once" in await counted.say("ridge", "no same one")
    assert "Left out" in await counted.say("ridge", "/undo")
    assert on_hand(counted, "Ridge") == [620]


async def test_a_loss_that_two_shifts_report_is_asked_back(counted):
    appoint(counted.store, "guest", "Guest", Role.OPERATOR, "Ridge")
    await counted.say("ridge", "lost 20")
    assert "another one?" in await counted.say("guest", "lost 20")


@pytest.mark.parametrize("loads", [(50,), (30, 20)])
async def test_a_transfer_that_each_end_weighs_for_itself_is_asked_back(counted, loads):
    for load in loads:
        await counted.say("ridge", f"sent {load} to Vale")
    assert "another one?" in await counted.say("vale", "received 48 from Ridge")
    assert on_hand(counted, "Ridge", "Vale") == [450, 950]


async def test_a_transfer_is_in_the_count_that_showed_it_at_the_other_end(counted):
    await counted.say("vale", "950")
    await counted.advance("2027-01-13 07:50")
    await counted.say("ridge", "sent 50 to Vale")
    assert on_hand(counted, "Ridge", "Vale") == [450, 950]


async def test_a_transfer_that_was_on_the_road_during_a_count_still_arrives(counted):
    await counted.say("ridge", "sent 50 to Vale")
    await counted.advance("2027-01-13 07:50")
    await counted.say("vale", "900")
    await counted.advance("2027-01-13 08:50")
    await counted.say("vale", "received 50")
    await counted.press("vale", "after the count of 900")
    assert on_hand(counted, "Ridge", "Vale") == [450, 950]
    assert not any(counted.standing("Vale").ledger.use.values())
    await counted.say("vale", "/undo")
    assert on_hand(counted, "Ridge", "Vale") == [450, 900]


async def test_a_figure_stays_an_order_until_it_is_called_a_count(world):
    await world.say("ridge", "250")
    await world.press("chief", "Another quantity")
    await world.advance("2027-01-13 08:45")
    assert "Is 400 t an order" in await world.say("chief", "400")
    assert "Is 450 t an order" in await world.say("chief", "450")
    await world.say("chief", "yes")
    assert (on_hand(world, "Ridge"), world.orders()) == ([250], [(450, "open")])


async def test_sorry_may_be_in_the_unit_of_what_it_corrects(world):
    await world.say("ridge", "used 2 turnouts")
    await world.say("ridge", "sorry 3")
    await world.press("ridge", "Yes")
    await world.press("ridge", "3 turnouts")
    assert world.facts() == [("Ridge", "salt", "use", 90)]


async def test_a_figure_does_not_answer_a_question_from_before_the_last_report(world):
    for text in ("salt 400-450", "salt empty", "600"):
        await world.say("ridge", text)
    assert on_hand(world, "Ridge") == [600]


async def test_a_load_that_a_rise_has_no_room_for_is_asked_about(counted):
    await counted.say("ridge", "620")
    assert "includes it" in await counted.say("ridge", "received 100")
    assert "in that count?" in await counted.say("ridge", "received 90")


async def test_a_new_count_withdraws_the_question_about_a_doubted_one(world):
    await world.say("ridge", "salt 4600")
    await world.advance("2027-01-13 08:10")
    await world.say("ridge", "salt 460")
    assert "no longer needs an answer" in world.inbox("ridge")[0].text
    await world.say("ridge", "ok")
    assert world.facts() == [("Ridge", "salt", "count", 460)]


async def test_sorry_that_fits_nothing_before_it_offers_every_kind(world):
    await world.say("quay", "received 5000 diesel")
    await world.play("""
        quay> sorry petrol 20
        quay< ❓ … [Lost 20 L]
    """)
    await world.press("quay", "Lost")
    assert world.facts()[1:] == [("Quay", "petrol", "loss", 20)]


async def test_sorry_with_a_weak_verb_is_no_count(world):
    await world.say("ridge", "used 12")
    await world.play("""
        ridge> sorry, salt was 14
        ridge< Does “salt was 14” replace that? [Yes. Used 14 t]
        ridge presses Yes
    """)
    assert world.facts() == [("Ridge", "salt", "use", 14)]


async def test_sorry_can_move_a_report_to_another_product_or_site(world):
    for who, slip, meant in (
        ("quay", "diesel 7000", "petrol 7000"),
        ("chief", "Ridge received 30", "Vale received 30"),
    ):
        await world.say(who, slip)
        assert "replace that?" in await world.say(who, f"sorry, {meant}")
        await world.press(who, "Yes")
    assert world.facts() == [("Quay", "petrol", "count", 7000), ("Vale", "salt", "receipt", 30)]


async def test_a_load_that_only_explains_a_count_is_not_booked_again(world):
    await world.say("ridge", "received 30")
    await world.advance("2027-01-13 10:00")
    await world.play("""
        ridge> salt 445 including the 30 received
        ridge< salt in stock 445 t
        ridge< Is this another one?
        ridge presses the same one
    """)
    assert [fact[2:] for fact in world.facts()] == [("receipt", 30), ("count", 445)]


async def test_a_small_bare_figure_in_a_group_may_be_of_anything(world):
    assert "❓" in await world.say("ridge", "only 2 left", where=-70)
    assert "✅" in await world.say("ridge", "received 120", where=-70)
    assert world.facts() == [("Ridge", "salt", "receipt", 120)]


async def test_one_figure_for_two_sites_is_not_given_to_either(world):
    assert "Which site" in await world.say("chief", "Ridge and Vale together have 800 t")
    assert world.facts() == []
