"""The running bot, beside a bare echo bot."""

import asyncio
import time
from datetime import datetime, timedelta
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from bench import Row
from bench.networks import ZONE, build
from bench.rig import DEPOTBOT, Running, running
from bot.alerts import rounds
from data.store import Store
from tests.harness.world import until

SUNDAY = datetime(2027, 1, 17, 7, 30, tzinfo=ZONE)
_BURST, _LARGE = 2000, 10_000
_READINGS_TIMED = 60


def measure() -> list[Row]:
    with TemporaryDirectory() as folder:
        return asyncio.run(_measure(Path(folder)))


async def _measure(folder: Path) -> list[Row]:
    async with running("bench.echo_bot", folder / "none", SUNDAY) as echo:
        echo_ms = await _median_ms(echo, 30)
        replies, start = len(echo.api.shown), _post_burst(echo)
        await until(lambda: len(echo.api.shown) == replies + _BURST, "the echoes", 300)
        echo_rate = _BURST / (time.perf_counter() - start)

    build(folder / "burst.db", _BURST, 30, SUNDAY)
    async with running(DEPOTBOT, folder / "burst.db", SUNDAY) as bot:
        start = _post_burst(bot)
        await until(lambda: not bot.api.updates, "the confirmations", 300)
        rate = _BURST / (time.perf_counter() - start)
    with Store(folder / "burst.db", ZONE) as store:
        assert store.db["reports"].count_where("person_id") == _BURST

    build(folder / "small.db", 30, 30, SUNDAY)
    async with running(DEPOTBOT, folder / "small.db", SUNDAY) as bot:
        small_ms = await _median_ms(bot, 30)

    return [
        (
            "Readings committed a second, in a burst from 2,000 sites",
            f"{rate:.0f}, or {rate / echo_rate:.1f} × the echo bot's {echo_rate:.0f}",
            "at least 2 ×",
            rate >= 2 * echo_rate,
        ),
        (
            "Median time from a reading to its reply, 30 stock points",
            f"{small_ms:.1f} ms, or {small_ms / echo_ms:.1f} × the echo bot's {echo_ms:.1f}",
            "at most 3 ×",
            small_ms <= 3 * echo_ms,
        ),
        *await _large_network(folder / "large.db", small_ms),
    ]


async def _large_network(database: Path, small_ms: float) -> list[Row]:
    build(database, _LARGE, 365, SUNDAY)
    monday = SUNDAY + timedelta(days=1)
    with Store(database, ZONE) as store:
        async with running(DEPOTBOT, database, SUNDAY) as bot:
            large_ms = await _median_ms(bot, _LARGE)
            bot.set_clock(monday.replace(hour=7, minute=0))
            start, during = time.perf_counter(), []
            await until(lambda: store.marks.has("check 2027-01-18 "), "the daily check")
            while rounds.has_work(store):
                during.append(await bot.reply_ms(len(during) * 37 % _LARGE, "used 1"))
                await asyncio.sleep(0.2)
            check_s = time.perf_counter() - start
            bot.set_clock(monday.replace(hour=9, minute=0))
            await until(lambda: store.marks.has("summaries 2027-01-18"), "Monday's summary")
            await until(lambda: not store.tasks.heads(), "the summaries and reminders", 900)
            peak_mb = bot.memory_mb("VmHWM")
    async with running("bot serve", database, SUNDAY) as bot:
        start_s = bot.start_s
    return [
        (
            "The same with 10,000 stock points and a year of history",
            f"{large_ms:.1f} ms, or {large_ms / small_ms:.2f} × that",
            "at most 1.5 ×",
            large_ms <= 1.5 * small_ms,
        ),
        (
            "The daily check of those 10,000",
            f"{check_s:.0f} s, with replies in {median(during):.0f} ms (slowest {max(during):.0f})",
            "under 60 s, replies flowing",
            check_s < 60 and max(during) < 3000,
        ),
        (
            "Peak memory, through that check, the backup, Monday's summaries and the reminders",
            f"{peak_mb:.0f} MB",
            "under 250 MB",
            peak_mb < 250,
        ),
        ("Start to first poll, on that database", f"{start_s:.2f} s", "under 2 s", start_s < 2),
    ]


def _post_burst(bot: Running) -> float:
    for site in range(_BURST):
        bot.post(site, f"salt {240 + site % 10}")
    return time.perf_counter()


async def _median_ms(bot: Running, sites: int) -> float:
    await asyncio.sleep(1)
    spread = (n * 7 * (sites // 30) % sites for n in range(_READINGS_TIMED))
    return median([await bot.reply_ms(site, f"salt {240 + site % 10}") for site in spread])
