"""Runs the SMS channel, and looks it over for `doctor`."""

import asyncio
import logging
from collections import defaultdict, deque
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial

import httpx
from aiohttp import web

from bot.channels.faults import PassingError, UndeliverableError, UnreachableError
from bot.channels.intake import Intake
from bot.channels.link import TEST_TEXT, Hub
from bot.channels.listening import COMMIT_WITHIN_S, listening
from bot.channels.pacing import Pace
from bot.channels.sender import Sender, Sent
from bot.channels.sms.gateway import GATEWAY, Gateway
from bot.channels.sms.kannel import Kannel
from bot.channels.sms.reading import heard
from bot.channels.sms.texts import text_of
from bot.channels.sms.twilio import Twilio
from bot.settings import BAD_PROXY, Settings
from bot.wording import say
from bot.work.audience import reachable
from bot.work.desk import Desk
from bot.work.findings import Finding
from bot.work.work import Work
from core.stock.addresses import SMS, Address, phone_address
from core.stock.people import Channel, Role
from core.terms.errors import InputError
from data.letters import Message
from data.outbox import Letter, Priority
from data.store import Store

log = logging.getLogger(__name__)

MOST_AN_HOUR = 20
_GATEWAYS: dict[str, Callable[[Settings], Gateway]] = {"kannel": Kannel, "twilio": Twilio}
_LISTEN = "DEPOTBOT_SMS_LISTEN"
_LARGEST_BODY, _LONGEST_TEXT = 32 * 1024, 1600
_TIMEOUT_S, _READ_WITHIN_S = 20, 5
_HOUR = timedelta(hours=1)
_STUCK_AFTER = timedelta(minutes=10)  # as the sentence `sms.stuck` says


class SmsLink:
    channel = Channel(SMS, rank=1, roles=frozenset({Role.OPERATOR}), has_buttons=False)
    listens = True

    def __init__(self, settings: Settings, pace: Pace | None = None) -> None:
        kind = _GATEWAYS.get(settings.value(GATEWAY).lower())
        if kind is None:
            raise InputError(f"{GATEWAY} must be {' or '.join(_GATEWAYS)}.")
        self._gateway = kind(settings)
        self._address, self.secrets = settings.require(_LISTEN, GATEWAY), self._gateway.secrets
        self._pace = pace or Pace(a_second=10, kept_for_replies=2)
        self._sent = defaultdict[Address, deque[datetime]](deque)
        self._failing_since: dict[int, datetime] = {}  # by letter

    async def run(self, hub: Hub) -> None:
        application = web.Application(client_max_size=_LARGEST_BODY)
        application.router.add_route("*", "/sms", partial(self._receive, Intake(hub.desk)))
        async with _client() as client, listening(application, _LISTEN, self._address):
            log.info("Taking SMS on %s", self._address)
            deliver = partial(self._deliver, client, hub.desk)
            await Sender(SMS, deliver, hub, self._pace, at_once=4).run()

    async def examine(self, test_to: str) -> list[Finding]:
        """Only a message that is sent shows whether the login is right."""
        url = self._gateway.url
        try:
            async with asyncio.timeout(_TIMEOUT_S):
                _, writer = await asyncio.open_connection(
                    url.host, url.port or (443 if url.scheme == "https" else 80)
                )
                writer.close()
            found = [Finding("ok", "sms", f"The gateway at {url.host} answers.")]
            if number := phone_address(test_to) if test_to.startswith(("+", "00")) else None:
                async with _client() as client:
                    await self._send(client, number, TEST_TEXT)
                found.append(Finding("ok", "test", f"Sent to {number.place}."))
        except (OSError, PassingError, UnreachableError, UndeliverableError) as error:
            return [
                Finding("fault", "sms", f"Cannot send through {url.host}: {error or 'no answer'}")
            ]
        return found

    async def _receive(self, intake: Intake, request: web.Request) -> web.Response:
        desk = intake.desk
        try:
            async with asyncio.timeout(_READ_WITHIN_S):
                sms = await self._gateway.read(request)
        except (KeyError, ValueError, OverflowError, OSError):
            raise web.HTTPBadRequest from None
        if not sms.id or len(sms.text) > _LONGEST_TEXT:
            raise web.HTTPBadRequest
        try:
            async with asyncio.timeout(COMMIT_WITHIN_S):
                await intake.commit([sms], lambda sms: heard(desk.store, desk.now(), sms))
        except TimeoutError:
            raise web.HTTPServiceUnavailable from None
        return self._gateway.taken()

    async def _deliver(
        self, client: httpx.AsyncClient, desk: Desk, letter: Letter, part: int
    ) -> Sent:
        """An SMS cannot be edited. Past a number's hourly share, replies go and alerts wait."""
        message, now, sent = letter.content, desk.now(), self._sent[letter.chat]
        if not isinstance(message, Message) or letter.message_id is not None:
            return Sent(letter.message_id)
        while sent and not now - _HOUR < sent[0] <= now:
            sent.popleft()
        if letter.priority is Priority.REPLY and len(sent) == MOST_AN_HOUR - 1:
            await self._send_or_warn(client, desk, letter, Message(say("sms.too_many")))
            sent.append(now)
        if len(sent) >= MOST_AN_HOUR:
            if letter.priority is Priority.REPLY:
                return Sent()
            raise PassingError("a number has had its share", 60, may_be_the_letter=True)
        await self._send_or_warn(client, desk, letter, message)
        sent.append(now)
        return Sent(letter.id)

    async def _send_or_warn(
        self, client: httpx.AsyncClient, desk: Desk, letter: Letter, message: Message
    ) -> None:
        try:
            await self._send(client, letter.chat, text_of(message, letter.language))
        except PassingError:
            now = desk.now()
            if now - self._failing_since.setdefault(letter.id, now) >= _STUCK_AFTER:
                await desk.write(partial(_tell_admins, desk.store, letter.chat, now))
            raise
        self._failing_since.pop(letter.id, None)

    async def _send(self, client: httpx.AsyncClient, to: Address, text: str) -> None:
        try:
            await self._gateway.send(client, to.place, text)
        except httpx.HTTPError as error:  # whose text may hold the address, and so the login
            raise PassingError(f"the gateway does not answer ({type(error).__name__})") from None


def _tell_admins(store: Store, number: Address, now: datetime) -> None:
    """Once a day at most, however many messages wait."""
    if store.marks.claim(f"stuck sms {now.astimezone(store.zone).date()}", now):
        for admin in reachable(store.people.admins()):
            Work(store, now).send(admin, Message(say("sms.stuck", number=number.place)))


def _client() -> httpx.AsyncClient:
    try:
        return httpx.AsyncClient(timeout=_TIMEOUT_S)
    except (ImportError, ValueError):
        raise InputError(BAD_PROXY) from None
