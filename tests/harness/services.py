"""Stand-ins on loopback for the services beside Telegram: SMS gateways, mail and weather."""

import email
import email.policy
import hmac
import socket
from base64 import b64encode
from datetime import timedelta
from itertools import count
from urllib.parse import urlencode

import httpx
from aiohttp import web
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

SECRET = "simulated-secret"
MILD, SNOW = (0, 0, 4, 9), (20, 18, -7, -2)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Service:
    async def start(self):
        application = web.Application()
        application.router.add_route("*", "/{path:.*}", self.answer)
        self._runner, port = web.AppRunner(application, shutdown_timeout=0.1), free_port()
        await self._runner.setup()
        await web.TCPSite(self._runner, "127.0.0.1", port).start()
        self.url = f"http://127.0.0.1:{port}"
        return self

    async def stop(self):
        await self._runner.cleanup()


class Gateway(Service):
    """`refusal` is the answer to every send, while it is set."""

    def __init__(self, world):
        self.world, self.sent, self.refusal, self.refusals = world, [], None, 0
        self.listen, self._ids = f"127.0.0.1:{free_port()}", count(1)

    def settings(self):
        return {"DEPOTBOT_SMS_GATEWAY": type(self).__name__, "DEPOTBOT_SMS_LISTEN": self.listen}

    async def call(self, method, query="", **request):
        async with httpx.AsyncClient(timeout=60) as client:
            return await client.request(method, f"http://{self.listen}/sms?{query}", **request)

    async def say(self, number, text, **more):
        """Returns what that number then got."""
        mark = len(self.sent)
        self.world.now += timedelta(seconds=1)
        assert (await self.deliver(number, text, **more)).status_code == 200
        await self.world.settle()
        return [text for _, text in self.sent[mark:]]


class Kannel(Gateway):
    def settings(self):
        url = f"{self.url}/cgi-bin/sendsms?username=bot&password={SECRET}"
        return super().settings() | {"DEPOTBOT_SMS_URL": url, "DEPOTBOT_SMS_SECRET": SECRET}

    async def answer(self, request):
        query = request.query
        assert query["password"] == SECRET
        assert (query.get("coding") == "2") == any(c > "\u03ff" for c in query["text"])
        if self.refusal:
            self.refusals += 1
            return web.Response(status=self.refusal)
        self.sent.append((query["to"], query["text"]))
        return web.Response(status=202)

    async def deliver(self, number, text, id=None, secret=SECRET):
        charset = "UTF-8" if text.isascii() else "UTF-16BE"
        query = {"secret": secret, "from": number, "text": text.encode(charset), "charset": charset}
        query |= {"id": id or next(self._ids), "time": int(self.world.now.timestamp())}
        return await self.call("GET", urlencode(query))


class Twilio(Gateway):
    PUBLIC = "https://depot.example.org/sms"

    def settings(self):
        account = {"TWILIO_ACCOUNT_SID": "AC1", "TWILIO_AUTH_TOKEN": SECRET}
        ours = {"DEPOTBOT_SMS_FROM": "+12025550100", "DEPOTBOT_SMS_PUBLIC_URL": self.PUBLIC}
        return super().settings() | account | ours | {"DEPOTBOT_SMS_URL": self.url}

    async def answer(self, request):
        form = await request.post()
        assert request.path == "/2010-04-01/Accounts/AC1/Messages.json"
        if self.refusal:
            self.refusals += 1
            return web.json_response({"code": 21610}, status=self.refusal)
        self.sent.append((form["To"], form["Body"]))
        return web.json_response({}, status=201)

    async def deliver(self, number, text, id=None, secret=SECRET):
        form = {"From": number, "Body": text, "MessageSid": f"SM{id or next(self._ids)}", "X": ""}
        signed = self.PUBLIC + "".join(name + form[name] for name in sorted(form))
        signature = b64encode(hmac.digest(secret.encode(), signed.encode(), "sha1")).decode()
        return await self.call("POST", data=form, headers={"X-Twilio-Signature": signature})


class MailServer:
    """`refusal` is the answer to every recipient, while it is set."""

    def __init__(self):
        self.mails, self.refusal, self.tries, port = [], None, 0, free_port()
        self.controller = Controller(
            *(self, "127.0.0.1", port),
            authenticator=lambda *call: AuthResult(
                success=call[-1].password == b"p@ss", handled=False
            ),
            auth_require_tls=False,
            ready_timeout=60,
        )
        url = f"smtp://bot:p%40ss@127.0.0.1:{port}"
        self.settings = {"DEPOTBOT_SMTP_URL": url, "DEPOTBOT_MAIL_FROM": "bot@example.org"}

    async def handle_RCPT(self, server, session, envelope, address, options):  # noqa: N802
        self.tries += 1
        envelope.rcpt_tos += [] if self.refusal else [address]
        return self.refusal or "250 OK"

    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        assert envelope.content.isascii()
        self.mails.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
        return "250 OK"


class Forecaster(Service):
    """`weather` gives a day's four figures, and `fault` is an answer to give instead."""

    def __init__(self, world):
        self.world, self.weather, self.fault, self.requests = world, lambda day: MILD, None, []

    async def answer(self, request):
        self.requests.append(query := request.query)
        if self.fault:
            return self.fault()
        ahead = range(-int(query["past_days"]), int(query["forecast_days"]))
        days = [self.world.now.date() + timedelta(n) for n in ahead]
        columns = zip(*map(self.weather, days), strict=True)
        daily = dict(zip(query["daily"].split(","), columns, strict=True))
        places = [{"daily": daily | {"time": list(map(str, days))}}] * len(
            query["latitude"].split(",")
        )
        return web.json_response(places if places[1:] else places[0])
