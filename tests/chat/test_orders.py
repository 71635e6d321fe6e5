"""From an order to its delivery."""

from decimal import Decimal

import pytest

from core.stock.people import Role
from tests.harness.bot_api import ApiError
from tests.harness.network import appoint, point


async def test_a_cancelled_order_is_told_to_all_and_brings_the_prompt_back(world):
    await world.say("ridge", "salt 250")
    await world.press("chief", "Order")
    await world.play("""
        second> /cancel #1
        second< Second cancelled #1: 260 t of salt for Ridge
        ridge< Second cancelled #1
        mine< Second cancelled #1
        chief< [Order 260 t]
        second< [Order 260 t]
        second> /cancel 1
        second< #1 for Ridge is already cancelled
    """)
    assert not any(shown.buttons for shown in world.inbox("mine"))


async def test_a_short_delivery_is_closed_and_every_change_keeps_its_author(world):
    await world.say("ridge", "salt 400")
    await world.say("chief", "/order ridge 100 t")
    await world.say("ridge", "received 70")
    await world.play("""
        ridge> /orders
        ridge< #1 Ridge: 30 of 100 t salt to come, due Tue 19 Jan
        second> /close 1
        second< 70 of 100 t of salt came, and the other 30 t is written off
        ridge< Second closed #1
        mine< Second closed #1
        chief> /orders 1
        chief< 13 Jan 07:30: Chief ordered 100 t … Ridge received 70 t … Second wrote off 30 t
    """)
    assert (world.orders(), world.standing("Ridge").on_order) == ([(100, "closed")], 0)


async def test_decimals_leave_no_residue(world):
    await world.say("chief", "/order Ridge salt 0,8")
    await world.say("ridge", "received 0.7")
    await world.say("ridge", "received 0.1")
    assert world.orders() == [(Decimal("0.8"), "received")]


async def test_a_receipt_fills_the_oldest_order_first_and_undoing_it_reopens_them(world):
    await world.say("ridge", "salt 400")
    for quantity in (100, 50, 80):
        await world.say("chief", f"/order Ridge salt {quantity}")
    await world.say("ridge", "received 160")
    assert world.orders() == [(100, "received"), (50, "received"), (80, "open")]
    assert world.standing("Ridge").on_order == 70
    await world.say("ridge", "/undo")
    assert world.standing("Ridge").on_order == 230


async def test_a_receipt_from_before_the_order_does_not_fill_it(world):
    await world.say("chief", "/order Ridge salt 100")
    await world.say("ridge", "yesterday received 100")
    assert world.orders() == [(100, "open")]


async def test_a_typed_order_too_small_for_the_dip_leaves_the_prompt_open_for_the_rest(world):
    await world.say("ridge", "salt 100")
    await world.say("chief", "/order Ridge salt 50")
    assert "Order 360 t" in world.inbox("second")[0].buttons
    await world.say("chief", "/order Ridge salt 200")
    assert "Chief ordered 200 t" in world.inbox("second")[0].text


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("/order", "/order SITE PRODUCT QUANTITY"),
        ("/order Ridge salt", "/order SITE PRODUCT QUANTITY"),
        ("/order Ridge gasohol 95", "/order SITE PRODUCT QUANTITY"),
        ("/order Ridge salt 0", "above 0"),
        ("/order Ridge salt -5", "above 0"),
        ("/order Ridge salt 1.200", "1200 or 1.2"),
        ("/order Ridge salt 601", "room for 600 t"),
        ("/order Ridge salt 5 bags", "can't turn “bags” into t"),
        ("/order Ridge salt 1 000", "salt 1"),
        ("/order Rigde salt 5", "Did you mean Ridge?"),
        ("/order Quay diesel 5000", "no site"),
        ("/order salt 5", "Ridge salt, Vale salt"),
        ("/cancel", "/cancel 12"),
        ("/close two", "/close 12"),
        ("/cancel 7", "no order with that number"),
        ("/cancel 1", "no order with that number"),
        ("/orders 1", "no order with that number"),
    ],
)
async def test_a_bad_order_says_what_is_wrong_and_changes_nothing(world, command, cause):
    world.store.points.save(point("Ridge", "gasohol 95", "L", "Hills"))
    await world.say("admin", "/order Quay diesel 5000")
    world.record("Ridge salt", "count", 400, "2027-01-13 07:00")
    assert cause in await world.say("chief", command)
    assert world.orders() == [(5000, "open")]


async def test_a_supplier_confirms_quietly_and_a_new_date_is_passed_on(world):
    await world.say("chief", "/order Ridge salt 100")
    assert "not for you" in await world.press("chief", world.button("mine", "Confirm"))
    await world.play("""
        mine presses Confirm
        mine~ #1: 100 t of salt for Ridge is confirmed for Tue 19 Jan
        mine presses Another date
        mine presses Thu 21 Jan
        chief< Mine moved #1 … from Tue 19 Jan to Thu 21 Jan
        second< Mine moved #1
        ridge< Mine moved #1
        ridge> /orders
        ridge< confirmed for Thu 21 Jan
    """)


async def test_a_supplier_sees_only_what_they_deliver(world):
    await world.say("chief", "/order Ridge salt 100")
    await world.say("admin", "/order Quay diesel 5000")
    seen = await world.say("mine", "/orders") + await world.say("mine", "/status")
    assert "Ridge" in seen
    assert "Quay" not in seen


async def test_an_order_that_cannot_reach_its_supplier_comes_back_to_whoever_placed_it(world):
    world.api.always[21] = ApiError(403, "Forbidden: user is deactivated")
    await world.play("""
        chief> /order Ridge salt 100
        chief< Ordered 100 t
        ridge< Chief ordered 100 t
        chief< I cannot reach Mine, so please pass this on yourself: … 100 t of salt for Ridge
    """)


async def test_a_supplier_who_supervises_what_they_deliver_manages_the_stock(world):
    for role in (Role.SUPERVISOR, Role.SUPPLIER):
        appoint(world.store, 91, "Guest", role, "Terminal")
    await world.play("""
        quay> diesel 5000
        quay< 5000 L
        guest< [Order 13000 L]
        guest presses Order
        guest< New order #1 … [Confirm
        quay< Guest ordered 13000 L
    """)


async def test_an_order_is_named_in_the_senders_words(world):
    await world.say("chief", "/order Ridge salt 100")
    await world.say("chief", "/language hu")
    assert "jan. 22." in await world.say("chief", "/due 1-es rendelés jövő péntekre")
    await world.say("chief", "/language nl")
    assert "#1: 100 t" in await world.say("chief", "/orders bestelling 1")
    await world.say("chief", "/cancel 1 2")
    assert world.orders() == [(100, "open")]
    await world.say("chief", "/cancel bestelling nr. 1")
    assert world.orders() == [(100, "cancelled")]
