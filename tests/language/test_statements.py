"""What a statement says besides its kind and quantity."""

import random
from dataclasses import replace
from datetime import date

import pytest

from bot.language.dates import day_ahead
from bot.language.reading import read_message, unit_called
from bot.language.statement import ANY_KIND
from core.stock.ledger import Kind
from tests.harness.network import START, local, point

DEPOT = [point("Ridge", "salt", "t", supplier="Salt Mine")]
STATION = [point("Quay", "diesel", "L"), point("Quay", "petrol", "L")]
STORE = [point("Plant", product, "pcs") for product in ("washer", "MX-200", "bolt", "nut")]


def read(text, points=DEPOT, **options):
    return read_message(text, points, local(START), **options)


@pytest.mark.parametrize(
    ("text", "order"),
    [
        ("received 100 order 2", 2),
        ("received 100 #2", 2),
        ("received 100, order no. 12", 12),
        ("received 100 ticket #2", None),
        ("received 100 delivery note 4471", None),
        ("received 100, invoice 7", None),
    ],
)
def test_a_receipt_names_its_order(text, order):
    [said] = read(text).statements
    assert (said.kinds, said.order, said.unclear) == ((Kind.RECEIPT,), order, "")


@pytest.mark.parametrize(
    ("text", "kinds"),
    [
        ("returned 20 to Salt Mine", (Kind.RECEIPT,)),
        ("returned 20 to the supplier", (Kind.RECEIPT,)),
        ("sent 20 salt back to Salt Mine", (Kind.RECEIPT,)),
        ("20 back from the truck", (Kind.USE,)),
        ("returned 20", (Kind.RECEIPT, Kind.USE)),
    ],
)
def test_a_return_keeps_its_quantity_positive(text, kinds):
    [said] = read(text).statements
    assert (said.kinds, said.returned, said.unclear) == (kinds, True, "")
    assert said.quantity.readings == (((20, ""),),)


@pytest.mark.parametrize(
    ("text", "numbers", "tanks", "is_part"),
    [
        ("diesel tank 1 4000, tank 2 3000", [4000, 3000], (1, 2), False),
        ("diesel tank B 40%, tank A 60%", [40, 60], (2, 1), False),
        ("diesel tank 2 4000", [4000], (2,), True),
        ("diesel 142 cm + 98 cm", [142, 98], (), False),
    ],
)
def test_tanks_are_the_terms_of_one_count(text, numbers, tanks, is_part):
    [said] = read(text, STATION).statements
    assert [term.number for term in said.quantity.readings[0]] == numbers
    assert (said.tanks, said.is_part, said.unclear) == (tanks, is_part, "")


def test_a_quantity_is_not_taken_for_another_products_part_number():
    said = read("washer 200\nbolt 75\nMX-200 50", STORE).statements
    assert [(*s.products, s.quantity.readings[0][0].number) for s in said] == [
        ("washer", 200),
        ("bolt", 75),
        ("mx-200", 50),
    ]


def test_no_line_vanishes():
    chance = random.Random(1)
    forms = ["{p} {n}", "{n} {p}", "received {n} {p}", "{p} {n}O", "{p} ???", "{p} tbc", "{p}"]
    forms += ["gasket {n}", "{p} 200", "{p} will be {n}", "{p} 1.2.{n}"]
    for _ in range(500):
        products = chance.sample(["washer", "MX-200", "bolt"], 3)
        lines = [chance.choice(forms).format(p=p, n=chance.randint(100, 999)) for p in products]
        lines.insert(chance.randrange(4), "nut 7")
        reading = read("\n".join(lines), STORE)
        told = [*reading.unread, *(s.text for s in reading.statements)]
        told += [product for s in reading.statements for product in s.products]
        for line in lines:
            assert any(line.strip(" ?").lower() in piece.lower() for piece in told), lines


@pytest.mark.parametrize(
    ("text", "day"),
    [
        ("2027-01-20", date(2027, 1, 20)),
        ("20 Jan", date(2027, 1, 20)),
        ("20/1", date(2027, 1, 20)),
        ("friday", date(2027, 1, 15)),
        ("tomorrow", date(2027, 1, 14)),
        ("2027-01-02", None),
        ("20 Jan or so", None),
        ("", None),
    ],
)
def test_a_day_ahead(text, day):
    assert day_ahead(text, date(2027, 1, 13)) == day


@pytest.mark.parametrize(
    "text",
    [
        "zorp. diesel 200, petrol 800",
        "zorp: diesel 200, petrol 800",
        "zorp diesel 200 petrol 800",
        "Zorp\ndiesel 200\npetrol 800",
        "diesel 200, petrol 800 zorp",
        "diesel 200\npetrol 800\nzorp",
    ],
)
def test_an_unknown_word_puts_its_whole_list_in_doubt_until_the_site_has_learnt_it(text):
    said = read(text, STATION).statements
    assert [(s.unclear.lower(), {*s.kinds}) for s in said] == [("zorp", {*ANY_KIND})] * 2
    learnt = read(text, STATION, site_words={"zorp": Kind.USE}).statements
    assert [("zorp" in s.unclear, s.kinds[0]) for s in learnt] == [(False, Kind.USE)] * 2


def test_a_learnt_word_is_a_verb_but_never_overrules_a_known_one():
    words = {"zorped": Kind.LOSS, "used": Kind.RECEIPT}
    said = read("zorped 4 t, used 40", site_words=words).statements
    assert [s.kinds for s in said] == [(Kind.LOSS,), (Kind.USE,)]


@pytest.mark.parametrize(
    ("text", "kinds"),
    [
        ("dumped 48 tonnes in the dome", (Kind.RECEIPT,)),
        ("put 4 t on the roads", (Kind.USE,)),
        ("dumped 4 t", (Kind.RECEIPT, Kind.COUNT, Kind.USE, Kind.LOSS)),
        ("maybe used 4 t", (Kind.USE, Kind.COUNT, Kind.RECEIPT, Kind.LOSS)),
    ],
)
def test_a_doubt_offers_every_kind_with_the_likeliest_first(text, kinds):
    [said] = read(text).statements
    assert said.kinds == kinds


def test_former_names_still_find_a_product_and_its_site():
    renamed = point("Quay", "diesel B7", "L", former_names=("gas oil",))
    renamed = replace(renamed, site=replace(renamed.site, former_names=("Old Dock",)))
    [said] = read("Old Dock gas oil 8200", [renamed, *DEPOT]).statements
    assert (said.sites, said.products, said.kinds) == ({"quay"}, {"diesel b7"}, (Kind.COUNT,))


async def test_what_was_sent_to_nowhere_is_offered_as_a_transfer(world):
    await world.say("chief", "Ridge salt 600, Vale 900")
    await world.say("vale", "sent 101")
    await world.press("vale", "Sent 101 t")
    assert (world.standing("Ridge").on_hand, world.standing("Vale").on_hand) == (701, 799)


def test_a_site_that_is_alone_is_offered_no_transfer():
    [said] = read("sent 101").statements
    assert set(said.kinds) == set(ANY_KIND)


@pytest.mark.parametrize(
    ("language", "typed", "unit"),
    [("en", "Tonnes", "t"), ("hu", "tonnát", "t"), ("th", "ลิตร", "L"), ("en", "t salt", None)],
)
def test_a_word_for_a_unit(language, typed, unit):
    assert unit_called(typed, language) == unit


@pytest.mark.parametrize("text", ["salt 400 in the shed and 20 outside", "shed 400, 20 outside"])
def test_two_heaps_are_one_question_that_offers_their_sum(text):
    [said] = read(text).statements
    assert said.quantity.vague
    assert 420 in [sum(term.number for term in amount) for amount in said.quantity.readings]


def test_a_lack_of_two_products_is_a_count_of_each():
    said = read("out of diesel and petrol", STATION).statements
    assert [(*s.products, *s.kinds, s.quantity.readings[0][0].number) for s in said] == [
        ("diesel", Kind.COUNT, 0),
        ("petrol", Kind.COUNT, 0),
    ]


def test_a_short_code_names_its_product():
    bolts = [point("Plant", f"bolts {size}", "pcs") for size in ("M8", "M10")]
    said = read("received 1000 M8 and 500 M10", bolts).statements
    assert [s.products for s in said] == [{"bolts m8"}, {"bolts m10"}]


def test_what_another_site_brought_is_a_transfer():
    [said] = read("Vale brought us 30 t salt", other_sites=lambda: ["Vale"]).statements
    assert (said.kinds, said.other_end) == ((Kind.TRANSFER_IN,), {"vale"})
