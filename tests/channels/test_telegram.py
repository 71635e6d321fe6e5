"""Whatever Telegram does, a reading counts once and an alert arrives."""

import itertools
from dataclasses import replace
from datetime import timedelta
from functools import partial

import pytest

from bot.channels.pacing import Pace
from bot.channels.telegram.link import TelegramLink
from bot.chat import recording
from bot.chat.turn import RefusalError
from bot.service.routine import tick
from bot.wording import lines
from core.stock.people import Role
from data.faults import set_aside_since
from data.letters import Message
from data.outbox import Priority
from tests.harness.bot_api import ApiError
from tests.harness.network import add_network, appoint, telegram
from tests.harness.services import free_port
from tests.harness.world import message

DOWN = ApiError(502, "Bad Gateway")


def take_set_aside(world):
    errors = set_aside_since(world.store.sql, world.now - timedelta(days=1))
    world.store.sql.execute("DELETE FROM set_aside")
    return errors


def counts(world):
    return [quantity for *_, quantity in world.facts()]


async def test_the_bot_waits_for_telegram_to_come_up(empty_world, caplog):
    world = empty_world
    add_network(world.store)
    await world.api.stop()
    await world.start(settle=False)
    await world.until(lambda: "Cannot reach Telegram" in caplog.text, "the warning")
    await world.api.start()
    assert "400" in await world.say("ridge", "salt 400")


@pytest.mark.parametrize(
    "error",
    [
        DOWN,
        ApiError(409, "Conflict: terminated"),
        ApiError(429, "Too Many Requests", retry_after=1),
    ],
    ids=["5xx", "409", "429"],
)
async def test_polling_and_sending_resume_after_an_error(world, error):
    world.api.errors["getUpdates"].append(error)
    world.api.errors[11].append(error)
    world.post("ridge", "salt 400")
    world.post("ridge", "salt 390")
    await world.settle()
    assert counts(world) == [400, 390]
    assert ["400" in shown.text for shown in world.inbox("ridge")] == [True, False]


async def test_a_send_that_times_out_is_sent_again(world, monkeypatch):
    await world.stop()
    monkeypatch.setattr("bot.channels.telegram.client.TIMEOUT_S", 0.3)
    await world.start()
    world.api.delay_s[11] = 60
    world.post("ridge", "salt 400")
    await world.until(lambda: 11 in world.api.delayed, "the first try")
    world.api.delay_s.clear()
    await world.settle()
    assert "400" in world.inbox("ridge")[0].text


async def test_a_slow_or_throttled_chat_holds_up_no_other(world):
    world.api.delay_s[2] = 60
    world.api.always[11] = ApiError(429, "Too Many Requests", retry_after=600)
    world.post("ridge", "salt 250")
    world.post("vale", "salt 700")
    await world.until(lambda: world.inbox("second") and world.inbox("vale"), "the others")
    assert not world.inbox("chief") + world.inbox("ridge")


async def test_alerts_that_no_longer_hold_are_dropped_after_an_outage(world):
    world.api.always["sendMessage"] = DOWN
    world.post("ridge", "salt 250")
    await world.until(lambda: world.store.outbox.pending_in(telegram(2)), "the prompt")
    world.now += timedelta(hours=2)
    await tick(world.desk)
    await world.until(lambda: world.store.outbox.pending_in(telegram(12)), "the reminder")
    world.post("ridge", "salt 320")
    world.post("vale", "salt 700")
    await world.until(lambda: not world.store.outbox.pending_in(telegram(2)), "the prompt's end")
    world.api.always.clear()
    await world.restart()
    assert not world.inbox("chief")
    assert ["700" in shown.text for shown in world.inbox("vale")] == [True]
    assert "No count yet" in world.inbox("quay")[0].text


async def test_a_group_that_became_a_supergroup_keeps_its_role(world):
    appoint(world.store, -70, "Desk", Role.SUPERVISOR, "Shore")
    world.api.always[-70] = ApiError(400, "Bad Request: upgraded", migrate_to_chat_id=-1007)
    await world.say("quay", "diesel 5000")
    assert "Reorder diesel" in world.inbox(-1007)[0].text
    await world.say("admin", None, -1007, migrate_to_chat_id=-1008)
    await world.say("quay", "petrol 3000")
    assert "Reorder petrol" in world.inbox(-1008)[0].text


async def test_a_reply_that_its_topic_refuses_goes_to_the_group(world):
    world.api.errors[-70].append(ApiError(400, "Bad Request: message thread not found"))
    topic = {"is_topic_message": True, "message_thread_id": 8}
    await world.say("ridge", "salt 400", "group", **topic)
    await world.say("ridge", "salt 390", "group", **topic)
    assert [shown.thread_id for shown in world.inbox("group")] == [None, 8]


async def test_an_update_that_comes_twice_counts_once(world):
    update = world.post("chief", "/order Ridge salt 30")
    await world.settle()
    await world.stop()
    world.api.updates.append(update)
    await world.start()
    assert world.orders() == [(30, "open")]


async def test_update_ids_may_start_again_on_one_already_seen(world):
    first = world.post("ridge", "salt 400")
    await world.settle()
    polls = world.api.polls
    await world.until(lambda: world.api.polls > polls, "an empty poll")
    world.api.update_ids = itertools.count(first["update_id"])
    await world.say("ridge", "salt 390")
    assert counts(world) == [400, 390]


async def test_malformed_and_unknown_updates_hold_up_nobody(world):
    good = message(world.api, "ridge", "salt 1", world.now)
    for odd in (
        {"message": {"text": "no chat"}},
        {"message": "text"},
        {"message": good | {"date": 10**18}},
        {"message": good | {"text": 5}},
        {"callback_query": {"id": "1"}},
        {"newly_invented": {}},
    ):
        world.api.push(odd)
    world.post("vale", "\ud800")
    await world.say("ridge", "salt 400")
    assert counts(world) == [400]
    assert len(take_set_aside(world)) == 5


async def test_a_message_that_trips_the_bot_is_set_aside_and_its_sender_told(world, monkeypatch):
    hear = recording.hear

    def trip_after_recording(turn):
        hear(turn)
        assert turn.person.name != "Vale"

    monkeypatch.setattr(recording, "hear", trip_after_recording)
    world.post("vale", "salt 700")
    await world.say("ridge", "salt 400")
    assert counts(world) == [400]
    assert "nothing of that was recorded" in world.inbox("vale")[0].text
    assert len(take_set_aside(world)) == 1


async def test_a_late_refusal_in_a_batch_doubles_nothing_before_it(world, monkeypatch):
    hear = recording.hear

    def refuse_after_recording(turn):
        hear(turn)
        if turn.person.name == "Vale":
            raise RefusalError(lines("Not now"))

    monkeypatch.setattr(recording, "hear", refuse_after_recording)
    for _ in range(8):
        world.post("stranger", "hello")
    world.post("ridge", "salt 400")
    world.post("vale", "salt 700")
    await world.say("ridge", "used 10")
    assert counts(world) == [400, 10]
    assert [shown.text for shown in world.inbox("vale")] == ["Not now"]
    assert (len(world.inbox("ridge")), len(world.inbox("stranger"))) == (2, 8)


async def test_a_server_clock_that_lags_telegrams_loses_no_prompt(world):
    world.post("ridge", "salt 250", date=int(world.now.timestamp()) + 120)
    await world.settle()
    assert "Reorder" in world.inbox("chief")[0].text


async def test_strangers_cannot_fill_the_disk(world):
    for _ in range(40):
        world.post("stranger", "/start 0123456789abcdef")
    await world.settle()
    assert len(world.inbox("stranger")) == 10
    for stranger in range(1000, 1600):
        world.post(stranger, "hello")
    await world.until(lambda: not world.api.updates, "the intake")
    assert world.store.db["marks"].count_where("mark LIKE 'update %'") == 500


async def test_a_flood_and_a_bulk_send_hold_up_no_reply(world):
    await world.stop()
    world.pace = Pace()
    await world.start()
    with world.store.transaction():
        for chat_id in range(1000, 1300):
            world.store.outbox.add(
                telegram(chat_id), None, Message(lines("bulk")), world.now, Priority.BULK
            )
    for _ in range(150):
        world.post("vale", "hello")
    world.post("ridge", "salt 400")
    await world.until(lambda: world.inbox("ridge"), "the reply")
    assert len(world.api.shown) < 150


async def test_replies_keep_going_out_during_a_long_backlog(world):
    for who, text in (("ridge", "salt 400"), ("vale", "salt 700"), ("quay", "diesel 9000")):
        world.post(who, text)
        for _ in range(1000):
            world.post("stranger", "chatter", "group")
    for who, still_waiting in (("ridge", 2000), ("vale", 1000), ("quay", 0)):
        await world.until(partial(world.inbox, who), "the reply")
        assert len(world.api.updates) > still_waiting


async def test_a_locked_database_confirms_nothing_and_then_recovers(world, caplog):
    with world.store.transaction():
        world.post("ridge", "salt 400")
        await world.until(lambda: "Cannot write" in caplog.text, "the warning")
        assert world.api.updates
        assert not world.inbox("ridge")
    await world.settle()
    assert counts(world) == [400]


@pytest.mark.parametrize(
    "error", [ApiError(403, "<html>"), ApiError(400, "Logged out")], ids=["proxy", "logged-out"]
)
async def test_an_error_that_is_no_verdict_on_the_chat_loses_nothing(world, error):
    world.api.errors[2] += [error, error]
    await world.say("ridge", "salt 250")
    assert "Reorder" in world.inbox("chief")[0].text
    assert world.store.people.at(telegram("chief")).reachable


async def test_a_throttled_menu_and_a_stuck_file_hold_up_no_prompt(world):
    world.api.always["setMyCommands"] = ApiError(429, "Too Many Requests", retry_after=900)
    world.api.always["sendDocument"] = ApiError(413, "<html>")
    world.post("chief", "/export")
    await world.until(lambda: world.store.outbox.pending_in(telegram("chief")), "the workbook")
    world.post("ridge", "salt 250")
    await world.until(lambda: world.inbox("chief"), "the prompt")
    assert "Reorder" in world.inbox("chief")[0].text


async def test_a_file_that_telegram_refuses_is_named_in_its_chat(world):
    world.api.always["sendDocument"] = ApiError(413, "Request Entity Too Large")
    assert "could not send the file" in await world.say("chief", "/export")
    assert len(take_set_aside(world)) == 1


async def test_a_group_that_takes_the_bot_back_gets_alerts_again(world):
    appoint(world.store, "group", "Desk", Role.SUPERVISOR, "Shore")
    world.api.errors[-70].append(ApiError(403, "Forbidden: bot was kicked"))
    await world.say("quay", "diesel 5000")
    world.api.push(
        {"my_chat_member": {"chat": {"id": -70}, "new_chat_member": {"status": "member"}}}
    )
    await world.say("quay", "petrol 3000")
    assert ["petrol" in shown.text for shown in world.inbox("group")] == [True]


async def test_a_reaction_gets_no_reply_and_an_album_one(world):
    for text in ("salt 600", "/status", "thanks"):
        await world.say("ridge", text)
        await world.edit("ridge", text)
    for _ in range(3):
        await world.say("ridge", photo=[{}], media_group_id="7")
    assert len(world.inbox("ridge")) == 4


async def test_a_clock_that_is_set_back_doubles_no_order_and_loses_no_reminder(world):
    await world.say("ridge", "salt 250")
    stale = world.button("second", "Order")
    await world.restart("2027-01-15 09:30")
    await world.press("chief", "Order")
    await world.restart("2027-01-13 07:45")
    await world.press("second", stale)
    assert len(world.orders()) == 1
    mark = len(world.api.shown)
    await world.advance("2027-01-15 09:05")
    assert "No count yet" in world.inbox("vale", mark)[0].text


async def test_a_deleted_webhook_is_set_again_and_a_foreign_one_is_a_fault(world, monkeypatch):
    monkeypatch.setattr("bot.channels.telegram.webhook._LOOK_AT_TELEGRAM_S", 0.05)
    address = f"127.0.0.1:{free_port()}"
    world.settings = replace(
        world.settings, webhook_url=f"http://{address}", webhook_listen=address
    )
    await world.restart()
    await world.until(lambda: world.api.webhook, "the webhook")
    ours, world.api.webhook = world.api.webhook, None
    await world.until(lambda: world.api.webhook == ours, "the webhook again")
    world.api.webhook = ours | {"url": "https://other.example.org"}
    assert [f.level for f in await TelegramLink(world.settings).examine("")] == ["ok", "fault"]
