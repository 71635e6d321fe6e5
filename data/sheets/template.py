"""A workbook to start from: each kind of sheet with example rows, and what its columns mean."""

from datetime import date, timedelta

from data.sheets.settings import SETTINGS
from data.sheets.writing import Export, workbook_of

_WHICH = {"site": "A depot, station or store.", "product": "What is kept there."}
MEANINGS = {
    "stock": _WHICH | {name: setting.meaning for name, setting in SETTINGS.items()},
    "people": {
        "telegram_id": "The bot tells anyone theirs when they write to it. /invite needs none.",
        "name": "As shown beside their entries.",
        "role": "operator, supervisor, supplier or admin. A row for each role.",
        "scope": "A site, a region or a supplier's name. Empty for an admin.",
    },
    "history": {
        "date": "With or without a time. Without, a count is at count_by and a movement at 12:00.",
        **_WHICH,
        "count": "The stock that was counted.",
        "received": "A delivery.",
        "used": "Use or sales.",
        "lost": "A loss.",
        "planned": "Planned use, also of days ahead. For consignment.",
        "weather": "The winter type, A to G. For the salt regression.",
        "holiday": "1 on a day of a long holiday.",
        "price_rise": "1 on the day that a price rise was announced.",
    },
    "levels": {
        **_WHICH,
        "month": "1 to 12, or its name. The months given are the season.",
        "reorder_point": "R in that month.",
        "target_level": "S in that month.",
    },
    "dips": {
        **_WHICH,
        "depth_cm": "The dipstick's depth.",
        "quantity": "What the tank then holds.",
    },
}
_DEPOT = {"site": "Example Depot", "product": "salt"}
_STATION = {"site": "Example Station", "product": "diesel"}
_GRIT = {"site": "Example Depot", "product": "grit"}


def template(today: date) -> bytes:
    salt = {"unit": "t", "region": "North", "supplier": "Example Supplier", "capacity": 1200}
    diesel = {"unit": "L", "aliases": "dsl", "policy": "auto", "capacity": 30_000}
    examples: dict[str, list[dict[str, object]]] = {
        "stock": [
            {**_DEPOT, **salt, "surface_m2": 2_000_000, "density": 1.2, "order_multiple": 25},
            {**_GRIT, "unit": "t", "lead_days": 3},
            {**_STATION, **diesel, "reorder_point": 7000, "target_level": 20_000},
        ],
        # No id is made up: a real account may have it, and would be let in.
        "people": [],
        "history": [
            {"date": today - timedelta(3), **_DEPOT, "count": 620},
            {"date": today - timedelta(2), **_DEPOT, "count": 580, "received": 100},
            {"date": today - timedelta(2), **_STATION, "used": 3100},
        ],
        "levels": [
            {**_GRIT, "month": month, "reorder_point": low, "target_level": 2 * low}
            for month, low in ((12, 20), (1, 30), (2, 25))
        ],
        "dips": [
            {**_STATION, "depth_cm": depth, "quantity": litres}
            for depth, litres in ((0, 0), (125, 15_000), (250, 30_000))
        ],
    }
    sheets = [
        Export(name, list(MEANINGS[name]), [[row.get(c) for c in MEANINGS[name]] for row in rows])
        for name, rows in examples.items()
    ]
    guide = [
        ("Examples", "They are simulated. Replace them, and delete the sheets you do not need.")
    ]
    for sheet, columns in MEANINGS.items():
        guide += [(f"{sheet} sheet: {column}", meaning) for column, meaning in columns.items()]
    return workbook_of([*sheets, Export("guide", ("column", "meaning"), guide)])
