"""`python -m bench [NAME…]` prints a Markdown table, and exits with 1 if a target is missed."""

import os
import platform
import sys
from importlib import import_module

BENCHMARKS = ("serving", "winter", "levels", "importing")  # `service` and `reading` run when named

print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}\n")
print("| What | Measured | Target | Met |\n| --- | --- | --- | --- |")
missed = False
for name in sys.argv[1:] or BENCHMARKS:
    for what, figure, target, met in import_module(f"bench.{name}").measure():
        print(f"| {what} | {figure} | {target} | {'yes' if met else 'NO'} |", flush=True)
        missed |= not met
sys.exit(missed)
