"""What an announced storm adds to the expected use."""

from datetime import date

from core.history import History
from core.stock_point import StockPoint


def storm_use(point: StockPoint, history: History, first: date, last: date) -> float:
    """The extra use from `first` through `last`, in the stock point's unit."""
    use = 0.0
    for storm in history.expectations:
        days = (min(last, storm.last) - max(first, storm.first)).days + 1
        if storm.turnouts and point.turnout and days > 0:
            share = days / ((storm.last - storm.first).days + 1)
            use += float(storm.turnouts * point.turnout) * share
    return use
