"""Turns a labelled message into the clues of each figure, with the right answers."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from bot.language.grammar.claims import Claim
from bot.language.parsing import Parsed, parse_message
from bot.language.scanning.quantities import CONTAINERS
from bot.language.scanning.tokens import When
from bot.language.statement import ANY_KIND
from bot.language.weighing import days, kinds, limits, orders
from core.stock.conversion import in_stock_unit
from core.stock.ledger import Kind
from core.stock.stock_point import StockPoint
from tests.harness.network import local
from tests.language.grading import TODAY, cases, language_of, points_of


class Example(NamedTuple):
    topic: str
    language: str
    clues: list[str]
    answer: int
    """Its place in `ANSWERS[topic]`."""
    may_ask: bool


class Fact(NamedTuple):
    kind: Kind
    product: str
    quantity: Decimal
    day: date


def examples_of(path: Path) -> list[Example]:
    found, language, today = [], language_of(path), date.fromisoformat(TODAY)
    for site, text, may_ask, labels, _ in cases(path):
        points = points_of(site, language)
        parsed = parse_message(text, points, local(f"{today} 07:30"), tuple, language, {})
        facts = [
            Fact(Kind(kind), product, quantity, date.fromisoformat(day) if day else today)
            for kind, product, quantity, day in labels
        ]
        if all(fact.kind in ANY_KIND and fact.quantity >= 0 for fact in facts):
            told = _matched(parsed.claims, facts, points)
            found += [
                Example(topic, parsed.outline.language, sorted(clues), answer, may_ask)
                for topic, clues, answer in _examples(parsed, told, facts, today)
            ]
    return found


def _matched(claims: list[Claim], facts: list[Fact], points: list[StockPoint]) -> dict[Claim, Fact]:
    """By their quantities. Where two are equal, the grammar's kinds decide."""
    by_product, left, told = {point.product: point for point in points}, list(facts), {}
    for is_strict in (True, False):
        for claim in sorted(claims, key=lambda c: (bool(c.statement.mood), not c.is_sure)):
            said = claim.statement
            fitting = (
                fact
                for fact in left
                if claim not in told
                and fact.product in (said.products or by_product)
                and (fact.kind is said.kinds[0] or not is_strict)
                and any(
                    in_stock_unit(by_product[fact.product], amount) == fact.quantity
                    for amount in said.quantity.readings
                )
            )
            if fact := next(fitting, None):
                told[claim] = fact
                left.remove(fact)
    return told


def _examples(
    parsed: Parsed, told: dict[Claim, Fact], facts: list[Fact], today: date
) -> Iterator[tuple[str, set[str], int]]:
    """Each topic is asked as the reader asks it, with those before it settled."""
    reports = []
    for figure in parsed.outline.figures(parsed.claims):
        fact = told.get(figure.claim)
        # A later step multiplies by the boxes, so that neither figure is the fact.
        near = figure.claims[max(0, figure.at - (fact is None)) : figure.at + 1]
        is_a_term = any(claim.statement.quantity.unit in CONTAINERS for claim in near)
        if is_a_term or not limits.is_weighed(figure, today):
            continue
        named = {day for when in days.named(figure, today) for day in when.days}
        if fact and fact.day in {today, *named}:
            reports.append((figure, fact))
            yield "kind", kinds.clues(figure), ANY_KIND.index(fact.kind)
        else:
            yield "kind", kinds.clues(figure), len(ANY_KIND)
    for figure, fact in reports:
        said = figure.claim.statement
        said.kinds, said.products, said.mood = (fact.kind,), frozenset({fact.product}), ""
    for figure, fact in reports:
        for when, token in days.named(figure, today).items():
            yield "day", days.clues(figure, token), int(fact.day not in when.days)
        said = figure.claim.statement
        if (said.when.days or (today,)) != (fact.day,):
            said.when = When((fact.day,))
    for count, movements in orders.open_counts([figure for figure, _ in reports], today):
        sides = {facts.index(told[count.claim]) < facts.index(told[m.claim]) for m in movements}
        if len(sides) == 1:
            yield "order", orders.clues(count, movements), int(sides.pop())
