"""An operator with a plain phone."""

from datetime import timedelta

import pytest

from bot.channels.sms.link import MOST_AN_HOUR, SmsLink
from bot.channels.sms.texts import is_gsm
from bot.wording import LANGUAGES
from tests.harness.bot_api import ApiError
from tests.harness.network import add_network
from tests.harness.services import SECRET, Kannel, Twilio

NIGHT, CHIEF = "+12025550111", "+12025550102"
both = pytest.mark.parametrize("sms", [Kannel, Twilio], indirect=True)


@pytest.fixture
async def sms(empty_world, request):
    gateway = await getattr(request, "param", Kannel)(empty_world).start()
    empty_world.set_up(SmsLink, **gateway.settings())
    add_network(empty_world.store)
    await empty_world.start()
    await empty_world.say("admin", "/invite operator Ridge +1 202 555 0111 Night shift")
    await empty_world.say("admin", f"/people Chief {CHIEF}")
    [(_, welcome)] = gateway.sent
    assert welcome.startswith("This is Depotbot. Admin has added you for Ridge.")
    assert "salt 420" in welcome
    yield gateway
    await gateway.stop()


@both
async def test_reports_questions_and_undo(sms):
    assert await sms.say(NIGHT, "salt 600") == ["OK Ridge: salt in stock 600 t"]
    [question] = await sms.say("0012025550111", "salt 5000")
    assert question.endswith("A: Yes, 5000 t\nB: No, leave it out")
    assert await sms.say(NIGHT, "a") == ["OK Ridge: salt in stock 5000 t"]
    assert "othing" in (await sms.say(NIGHT, "A"))[0]
    await sms.say(NIGHT, "Undo")
    assert "600" in (await sms.say(NIGHT, "status"))[0]


@pytest.mark.parametrize("language", LANGUAGES)
async def test_a_confirmation_is_one_sms_in_every_language(sms, language):
    await sms.say(NIGHT, f"/language {language}")
    for text in ("salt 612.5", "received 120", "used 40"):
        [reply] = await sms.say(NIGHT, text)
        assert is_gsm(reply) == (language != "th")
        assert len(reply) <= (160 if is_gsm(reply) else 70), reply


@both
async def test_a_message_that_comes_twice_counts_once_and_a_forged_one_not_at_all(sms):
    await sms.say(NIGHT, "used 30", id=99)
    await sms.world.restart()
    assert await sms.say(NIGHT, "used 30", id=99) == []
    assert (await sms.deliver(NIGHT, "used 1", secret="wröng")).status_code == 403
    assert await sms.say("+12025550199", "Ridge used 2") == []
    assert len(sms.world.facts()) == 1


async def test_malformed_and_oversized_requests_are_refused(sms):
    assert (await sms.call("GET", f"secret={SECRET}&from=1")).status_code == 400
    assert (await sms.deliver(NIGHT, "9" * 2000)).status_code == 400


async def test_a_supervisors_number_has_only_an_operators_rights(sms):
    assert "not part of your role" in (await sms.say(CHIEF, "/order Ridge salt 100"))[0]
    await sms.say(CHIEF, "Vale salt 900")
    assert "Undone" in await sms.world.say("chief", "/undo")


async def test_one_number_sets_off_only_so_many_and_its_reports_still_count(sms):
    for n in range(MOST_AN_HOUR + 5):
        await sms.say(NIGHT, f"used {n + 1}")
    assert len(sms.sent) == MOST_AN_HOUR
    assert "too many SMS" in sms.sent[-1][1]
    assert len(sms.world.facts()) == MOST_AN_HOUR + 5


async def test_a_reminder_follows_someone_who_has_blocked_telegram_to_their_phone(sms):
    await sms.world.say("admin", "/people Vale +12025550112")
    sms.world.api.always[12] = ApiError(403, "Forbidden: bot was blocked by the user")
    await sms.world.advance("2027-01-13 09:05")
    assert sorted(to for to, _ in sms.sent[1:]) == [NIGHT, "+12025550112"]


@both
async def test_a_refused_number_is_marked_until_it_writes_again(sms):
    sms.refusal = 400
    await sms.say(NIGHT, "salt 600")
    assert "cannot reach 1" in await sms.world.say("admin", "/people")
    sms.refusal = None
    assert await sms.say(NIGHT, "salt 590")


async def test_admins_hear_once_of_a_gateway_that_keeps_refusing(sms, caplog):
    world, sms.refusal = sms.world, 403
    mark = len(world.api.shown)
    await sms.deliver(NIGHT, "salt 600")
    await world.until(lambda: "Cannot send by sms" in caplog.text, "the first refusal")
    await sms.deliver(CHIEF, "Vale salt 900")
    assert not world.inbox("admin", mark)
    world.now += timedelta(minutes=10)
    [warning] = await world.until(lambda: world.inbox("admin", mark), "the warning")
    assert "unable to send an SMS to +1202555" in warning.text
    world.now += timedelta(minutes=10)
    refusals = sms.refusals
    await world.until(lambda: sms.refusals >= refusals + 2, "more tries")
    sms.refusal = None
    await world.settle()
    assert world.inbox("admin", mark) == [warning]
    assert sorted(to for to, _ in sms.sent[1:]) == [CHIEF, NIGHT]


async def test_the_doctor_sends_a_test(sms):
    found = await SmsLink(sms.world.settings).examine(CHIEF)
    assert ([finding.level for finding in found], sms.sent[-1][0]) == (["ok", "ok"], CHIEF)


@pytest.mark.parametrize("answer", ["A) yes", "yes a", "a thanks", "ก"])
async def test_a_letter_may_come_with_a_word_but_a_digit_is_no_letter(sms, answer):
    await sms.say(NIGHT, "salt 5000")
    for miss in ("1", "C", "1"):
        assert await sms.say(NIGHT, miss) == ["Please answer with a letter."]
    assert await sms.say(NIGHT, answer) == ["OK Ridge: salt in stock 5000 t"]


async def test_in_a_guided_count_a_letter_steers_and_a_digit_is_a_count(sms):
    await sms.say(NIGHT, "/count")
    assert "stop" in (await sms.say(NIGHT, "B"))[0].lower()
    await sms.say(NIGHT, "/count")
    await sms.say(NIGHT, "1")
    assert sms.world.facts() == [("Ridge", "salt", "count", 1)]


async def test_a_second_letter_does_not_answer_a_forgotten_question(sms):
    await sms.say(NIGHT, "received 3000")
    await sms.world.advance("2027-01-13 08:45")
    for text in ("used 2800", "a", "a"):
        await sms.say(NIGHT, text)
    assert sms.world.facts() == [("Ridge", "salt", "use", 2800)]


async def test_a_number_is_not_handed_to_another_name_unasked(sms):
    assert "already belongs to" in await sms.world.say(
        "admin", f"/invite operator Vale {NIGHT} Day"
    )
