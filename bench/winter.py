"""The running bot's memory, through a simulated winter."""

import asyncio
import random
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

_SITES = 50


def measure() -> list[Row]:
    with TemporaryDirectory() as folder:
        return [asyncio.run(_winter(Path(folder) / "winter.db"))]


async def _winter(database: Path) -> Row:
    first, dice, memory = datetime(2026, 10, 1, 9, 30, tzinfo=ZONE), random.Random(2), []
    build(database, _SITES, 365, first)
    with Store(database, ZONE) as store:
        async with running(f"{DEPOTBOT} --unpaced", database, first) as bot:
            for day in range(1, 182):
                bot.set_clock(first + timedelta(day))
                await until(lambda: store.marks.has(f"prune {bot.now.date()}"), "the next day")
                for site in dice.sample(range(_SITES), _SITES * 9 // 10):
                    bot.post(site, f"salt {900 - (20 * day + 37 * site) % 700}")
                await until(lambda: _is_idle(bot, store), "the day's end", 300)
                bot.api.shown[:-2000] = []
                memory.append(bot.memory_mb())
    november, march = median(memory[31:61]), median(memory[-30:])
    return (
        f"Memory over a simulated winter of {_SITES} stock points",
        f"{november:.0f} MB in November, {march:.0f} MB in March",
        "level, within 10%",
        march <= 1.1 * november,
    )


def _is_idle(bot: Running, store: Store) -> bool:
    return not (
        bot.api.updates
        or rounds.has_work(store)
        or store.tasks.heads()
        or store.outbox.waiting_chats()
    )
