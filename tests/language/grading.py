"""Grades messages by what their statements would record, without a bot or a database."""

import re
from collections import Counter
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import cache
from pathlib import Path

from bot.language.reading import read_message
from bot.language.scanning.tokens import Quantity, When
from core.stock.conversion import in_stock_unit
from tests.harness.network import local, point

CORPUS = Path(__file__).with_name("corpus")
TODAY = "2027-01-12"
UNDATED = ("forms", "everyday")  # files whose labels give no days
PRODUCTS = ("salt", "diesel", "gasohol 95", "benzene 91", "mirror housing", "clip")
ALIASES = {
    "en": ("", "dsl", "g95|95", "b91|91", "MH-204", "C7"),
    "nl": ("zout|strooizout", "", "euro 95", "benzine 91", "spiegelhuis", "klem"),
    "fr": ("sel", "gasoil|gazole", "essence 95|sp95", "essence 91", "coque", "agrafe"),
    "th": ("เกลือ", "ดีเซล", "แก๊สโซฮอล์ 95|โซฮอล์ 95", "เบนซิน 91", "ฝาครอบกระจก", "กิ๊บ"),
    "hu": ("só", "gázolaj|dízel", "benzin 95", "benzin 91", "tükörház", "patent"),
}
DIPS = ((0, 0), (50, 3000), (150, 15000), (250, 30000))
SITES = {
    "depot": (500, "t", PRODUCTS[:1], {"capacity": 1200, "surface_m2": 2_000_000, "density": 1.2}),
    "station": (10000, "L", PRODUCTS[1:4], {"capacity": 30000}),
    "store": (5000, "pcs", PRODUCTS[4:], {"capacity": 50000}),
}
RIGHT, ASKED, MISSED, MISREAD = "right", "right after one press", "missed", "misread"


@cache
def points_of(site, language="en"):
    _, unit, products, settings = SITES[site]
    chart = tuple((Decimal(cm), Decimal(litres)) for cm, litres in DIPS)
    points = []
    for product in products:
        names = "|".join(ALIASES[code][PRODUCTS.index(product)] for code in ("en", language))
        own = {"aliases": tuple(filter(None, names.split("|")))}
        own |= {"dip_chart": chart} if product == "diesel" else {}
        points.append(point("Own", product, unit, **own, **settings))
    return points


def language_of(path):
    return next((part for part in path.stem.split("_") if part in ALIASES), "en")


def cases(path):
    """Site, text, whether it may be asked about, its facts, and its class."""
    for line in path.read_text(encoding="utf-8").splitlines():
        if not line.startswith("#"):
            site, text, label, *group = line.split("\t")
            text = re.sub(r"\\u(\w{4})", lambda m: chr(int(m[1], 16)), text).replace("\\n", "\n")
            facts = re.findall(
                r"([a-z_]+) ([a-z]\D*?(?: 9\d)?) (-?[\d.]+)(?: @([\d-]+))?(?:;|$)", label
            )
            facts = [(kind, product, Decimal(n), day) for kind, product, n, day in facts]
            yield site, text, label.startswith("?"), facts, "".join(group)


def statements_of(site, text, language, today):
    points, now = points_of(site, language), local(f"{today} 07:30")
    return read_message(text, points, now, lambda: ["Neighbour"], language).statements


def after_a_press(statements):
    """The statements as each button would leave them. One question settles a shared doubt."""
    for said in statements:
        for kind in said.kinds:
            yield [
                replace(s, kinds=(kind,), unclear="")
                if s is said or (said.unclear and s.unclear == said.unclear)
                else s
                for s in statements
            ]
        answers = [{"quantity": Quantity((amount,))} for amount in said.quantity.readings]
        answers += [{"when": When((day,))} for day in said.when.days]
        answers += [{"products": frozenset({name})} for name in said.products or PRODUCTS]
        answers += [{"parts": (part,)} for part in said.parts]
        for answer in answers:
            yield [replace(s, **answer) if s is said else s for s in statements]


def recorded(site, statements, today):
    """Where a figure has two readings, the bot takes the only one within 20 times the stock."""
    stock, points = SITES[site][0], points_of(site)
    for said in sorted(statements, key=lambda said: said.parts[0]):
        fitting = [p for p in points if p.product in (said.products or PRODUCTS)]
        is_open = said.mood or said.unclear or said.quantity.vague or said.is_part
        if is_open or len(fitting) != 1 or said.when.days[1:] or said.sites - {"own"}:
            continue
        [own] = fitting
        sizes = [in_stock_unit(own, amount) for amount in said.quantity.readings]
        sizes = {size for size in sizes if isinstance(size, Decimal)}
        sizes = {n for n in sizes if len(sizes) == 1 or stock / 20 <= n <= stock * 20}
        sizes = [n for n in sizes if n <= own.capacity and not (own.unit == "pcs" and n % 1)]
        if len(sizes) != 1 or (said.parts[1:] and sizes != [stock]):
            continue
        kinds = said.kinds[:1] if said.follows_delivery and sizes[0] < 0.7 * stock else said.kinds
        may_be_a_depth = own.dip_chart and not said.quantity.unit and 0 < sizes[0] < 250
        lacks_end = kinds[0].startswith("transfer") and not said.other_end
        if not (kinds[1:] or lacks_end or (may_be_a_depth and kinds == ("count",))):
            day = (*said.when.days, date.fromisoformat(today))[0].isoformat()
            yield kinds[0], own.product, -sizes[0] if said.returned else sizes[0], day


def grade(path, language, today, dated=True):
    """Each message with its class and what came of it."""
    for site, text, may_ask, facts, group in cases(path):
        expected = [(*fact[:3], (fact[3] or today) * dated) for fact in facts]
        said = statements_of(site, text, language, today)
        got, *pressed = (
            [(*fact[:3], fact[3] * dated) for fact in recorded(site, statements, today)]
            for statements in (said, *after_a_press(said))
        )
        is_whole = len(got) == len(expected)
        if Counter(got) - Counter(expected) or (is_whole and _counts(got) != _counts(expected)):
            yield f"{text!r}: {got}", group, MISREAD
        elif is_whole or may_ask:
            yield repr(text), group, RIGHT
        else:
            is_offered = any(Counter(facts) == Counter(expected) for facts in pressed)
            yield repr(text), group, ASKED if is_offered else MISSED


def _counts(facts):
    """A count must lie on the right side of its product's movements."""
    return [fact[0] == "count" for fact in sorted(facts, key=lambda fact: (fact[1], fact[3]))]
