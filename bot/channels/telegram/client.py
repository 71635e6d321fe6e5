"""The connection to the Bot API."""

import asyncio
import json
import logging
import re
import sys
import warnings
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager
from datetime import timedelta
from importlib.util import find_spec
from typing import Any, TypeVar

from telegram import Bot
from telegram.error import (
    BadRequest,
    Conflict,
    EndPointNotFound,
    InvalidToken,
    NetworkError,
    RetryAfter,
    TelegramError,
)
from telegram.request import HTTPXRequest

from bot.channels.sender import LONGEST_PAUSE_S, MOST_CONNECTIONS, pause_after
from bot.chat.turn import Download, RefusalError
from bot.settings import BAD_PROXY, Settings, check_url
from bot.wording import say
from core.terms.errors import InputError

log = logging.getLogger(__name__)

T = TypeVar("T")

TIMEOUT_S = 20
_TOKEN = re.compile(r"\d+:[\w-]+", re.ASCII)
_GET_A_TOKEN = "Copy it from @BotFather in Telegram into the environment or a .env file."


class NoVerdictError(NetworkError):
    """An error that a proxy gave, or that concerns the bot and not what it asked for."""

    def __init__(self, status: int, description: str) -> None:
        super().__init__(description or f"HTTP {status}, and not from Telegram itself")
        self.status = status


class _Request(HTTPXRequest):
    """The library goes by the status alone, and would take a proxy's 403 for a block."""

    async def do_request(self, *args: Any, **kwargs: Any) -> tuple[int, bytes]:
        status, body = await super().do_request(*args, **kwargs)
        if status < 300:
            return status, body
        try:
            answer = json.loads(body)
            description = str(answer["description"]) if answer["ok"] is False else ""
        except (ValueError, TypeError, KeyError):
            description = ""
        if not description or (status == 400 and not description.startswith("Bad Request")):
            raise NoVerdictError(status, description)
        if status == 413:
            raise BadRequest(description)
        return status, body


def make_bot(settings: Settings) -> Bot:
    if not _TOKEN.fullmatch(settings.token):
        raise InputError(f"TELEGRAM_BOT_TOKEN is not a token like 123456:ABC… {_GET_A_TOKEN}")
    check_url("TELEGRAM_API_URL", settings.api_url)
    # Updates are fetched raw on purpose, and `retry_after` is read in either of its forms.
    warnings.filterwarnings("ignore", message=r".*instead of 'Bot\.do_api_request")
    warnings.filterwarnings("ignore", message=r".*retry_after")
    _note_if_missing("sniffio")
    try:
        request = _Request(
            connection_pool_size=MOST_CONNECTIONS + 8,
            read_timeout=TIMEOUT_S,
            write_timeout=TIMEOUT_S,
            pool_timeout=TIMEOUT_S,
        )
    except (ImportError, RuntimeError, ValueError):
        raise InputError(BAD_PROXY) from None
    return Bot(
        settings.token,
        base_url=f"{settings.api_url}/bot",
        base_file_url=f"{settings.api_url}/file/bot",
        request=request,
        get_updates_request=request,
    )


def _note_if_missing(module: str) -> None:
    """httpcore tries to import one at each step of a call, and each try searches the disk."""
    if module not in sys.modules and not find_spec(module):
        sys.modules[module] = None  # type: ignore[assignment]


async def log_in(bot: Bot) -> None:
    try:
        await bot.initialize()
    except InvalidToken:  # its message holds the token
        raise InputError(
            f"Telegram does not accept the token in TELEGRAM_BOT_TOKEN. {_GET_A_TOKEN}"
        ) from None


@asynccontextmanager
async def connected(settings: Settings) -> AsyncIterator[Bot]:
    """Waits for as long as Telegram is down."""
    bot = make_bot(settings)
    try:
        await persistently("reach Telegram", lambda: log_in(bot))
        yield bot
    finally:
        await bot.shutdown()


async def persistently(purpose: str, call: Callable[[], Awaitable[T]]) -> T:
    """Tries until it works, and logs only when the trouble begins, changes and ends."""
    failures, logged = 0, ""
    while True:
        try:
            result = await call()
        except TelegramError as error:
            if (cause := cause_of(error)) != logged:
                log.warning("Cannot %s, and will keep trying: %s", purpose, logged := cause)
            failures += 1
            await asyncio.sleep(wait_asked(error) or pause_after(failures))
            continue
        if failures:
            log.info("Can %s again.", purpose)
        return result


def wait_asked(error: TelegramError) -> float:
    """Seconds, or 0 if Telegram named no time."""
    wait = error.retry_after if isinstance(error, RetryAfter) else 0
    return wait.total_seconds() if isinstance(wait, timedelta) else wait


def downloader(bot: Bot) -> Download:
    """Make it on the event loop, and call it from a thread."""
    loop = asyncio.get_running_loop()

    async def fetch(file_id: str) -> bytes:
        for failures in (1, 2, 3):
            try:
                return bytes(await (await bot.get_file(file_id)).download_as_bytearray())
            except BadRequest:
                break
            except TelegramError as error:
                await asyncio.sleep(
                    min(LONGEST_PAUSE_S, wait_asked(error) or pause_after(failures))
                )
        raise RefusalError(say("conversation.download_failed"))

    return lambda file_id: asyncio.run_coroutine_threadsafe(fetch(file_id), loop).result()


def cause_of(error: TelegramError) -> str:
    if isinstance(error, Conflict):
        return "another program uses this token, by polling or by a webhook. Stop that one."
    if isinstance(error, InvalidToken | EndPointNotFound):  # the second is a raw call's 401
        return "the token is no longer accepted. Set the new one and restart."
    return error.message
