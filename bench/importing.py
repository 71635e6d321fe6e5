"""`depotbot import` of a long history."""

import os
import random
import subprocess
import sys
import time
from datetime import date, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

from bench import Row

_ROWS, _SITES = 1_000_000, 1000


def measure() -> list[Row]:
    (quarter_s, _), (whole_s, peak_mb) = _import(_ROWS // 4), _import(_ROWS)
    return [
        (
            "Importing a history of 1,000,000 rows",
            f"{whole_s:.0f} s and {peak_mb:.0f} MB",
            "under 30 s and 1 GB",
            whole_s < 30 and peak_mb < 1000,
        ),
        (
            "The same, against a quarter of the rows",
            f"{whole_s / quarter_s:.1f} ×",
            "at most 5 ×",
            whole_s <= 5 * quarter_s,
        ),
    ]


def _import(rows: int) -> tuple[float, float]:
    """Seconds, and peak memory in MB."""
    dice = random.Random(1)
    with TemporaryDirectory() as name:
        folder = Path(name)
        stock = "".join(f"Yard {n},salt,t\n" for n in range(_SITES))
        (folder / "stock.csv").write_text(f"site,product,unit\n{stock}")
        with (folder / "history.csv").open("w") as history:
            history.write("date,site,product,count,received\n")
            for row in range(rows):
                day, count = date(2020, 1, 1) + timedelta(row // _SITES), dice.uniform(0, 9000)
                received = dice.randint(1, 900) if row % 7 == 0 else ""
                history.write(f"{day},Yard {row % _SITES},salt,{count:.1f},{received}\n")
        start = time.perf_counter()
        process = subprocess.Popen(
            [sys.executable, "-m", "bot", "import", "stock.csv", "history.csv"],
            cwd=folder,
            env=os.environ | {"DEPOTBOT_DB": str(folder / "depotbot.db")},
            stdout=subprocess.DEVNULL,
        )
        _, status, usage = os.wait4(process.pid, 0)
        assert status == 0
        return time.perf_counter() - start, usage.ru_maxrss / 1024
