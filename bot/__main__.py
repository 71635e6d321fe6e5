"""`python -m bot` is `depotbot`."""

from bot.cli.main import main

main()
