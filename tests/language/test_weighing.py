"""What the learnt weights decide, and what they are not allowed to."""

import re
from datetime import date

import pytest

from bench.weighing.examples import examples_of
from bench.weighing.explaining import explained
from bench.weighing.fitting import fit
from bot.language.weighing.weights import ANSWERS, Weights
from core.stock.ledger import Kind
from tests.language.grading import TODAY, recorded, statements_of


def facts(text, site="depot", language="en"):
    said = statements_of(site, text, language, TODAY)
    return [(kind, n, day[-2:]) for kind, _, n, day in recorded(site, said, TODAY)]


@pytest.mark.parametrize(
    ("site", "text", "expected"),
    [
        (
            "depot",
            "Please book in 56 tonnes, the driver has just unloaded.",
            [("receipt", 56, "12")],
        ),
        ("store", "There are exactly 4,812 clips in the cage as of now.", [("count", 4812, "12")]),
        (
            "store",
            "We're up to 8,000 C7 now that the 3,000 have been delivered.",
            [("receipt", 3000, "12"), ("count", 8000, "12")],
        ),
        (
            "store",
            "Before issuing 400 clips this morning I counted 5,220.",
            [("count", 5220, "12"), ("use", 400, "12")],
        ),
        (
            "store",
            "On Monday we issued 380 clips and ended the day with 4,620.",
            [("use", 380, "11"), ("count", 4620, "11")],
        ),
    ],
)
def test_they_settle_kind_day_and_order(site, text, expected):
    assert facts(text, site) == expected


def test_they_doubt_what_the_grammar_is_sure_of():
    text = "Slecht nieuws, dieven hebben deze nacht 650 liter diesel uit de citerne gepompt."
    assert facts(text, "station", "nl") in ([], [("loss", 650, "12")])


@pytest.mark.parametrize(
    "text",
    [
        "We spread 40 tonnes zorp on the roads last night.",
        "We zorped 40 tonnes on the roads last night.",
        "We spread 40 tonnes on the roads last night?",
        "We sent 40 tonnes to Zorp this morning.",
        "There are 300 tonnes in the barn and 150 outside.",
    ],
)
def test_no_likelihood_records_what_must_be_asked(text):
    assert facts(text) == []


def test_a_day_to_come_stays_a_plan():
    [said] = statements_of("depot", "received 90 t on 2027-01-14", "en", TODAY)
    assert (said.mood, said.when.days) == ("plan", (date(2027, 1, 14),))


async def test_a_side_figure_is_named_and_not_asked_about(world):
    reply = await world.say("ridge", "The system says 500 but I counted 470 tonnes in the barn.")
    assert "salt in stock 470 t" in reply
    assert "system says 500” reads as a remark" in reply
    assert "❓" not in reply


async def test_a_doubted_list_gets_one_question(world):
    reply = await world.say("quay", "maybe sold diesel 900, petrol 700")
    assert reply.count("❓") == 1
    await world.press("quay", "Used")
    assert [fact[1:] for fact in world.facts()] == [("diesel", "use", 900), ("petrol", "use", 700)]


def test_fitting_learns_a_word_from_labelled_messages(tmp_path):
    path, lines = tmp_path / "en.tsv", []
    for n in range(10, 60):
        lines += [f"depot\tzorped {n} t\tloss salt {n}", f"depot\tflimmed {n} t\tuse salt {n}"]
    path.write_text("\n".join(lines))
    examples = examples_of(path)
    table = fit(examples, len(ANSWERS["kind"]))["en"]
    weights = Weights("\n".join(f"{c}\t{' '.join(map(str, row))}" for c, row in table.items()))
    chances = [weights.chances(example.clues) for example in examples[:2]]
    assert [ANSWERS["kind"][its.index(max(its))] for its in chances] == [Kind.LOSS, Kind.USE]
    assert (weights.has_met("'zorped"), weights.has_met("'spread")) == (True, False)


def test_a_reading_can_be_explained_by_its_clues():
    _, verdict, *clues = explained("We have spread 29 t on the main roads", "depot", "en")
    assert verdict.strip().startswith("for use, against")
    assert any(re.fullmatch(r" +\+[\d.]+  .*USE.*", clue) for clue in clues)


@pytest.mark.parametrize("remark", ["-5 outside", "roads are icy", "Dave is off sick"])
def test_a_remark_does_not_put_a_plain_count_in_doubt(remark):
    assert facts(f"salt 400, {remark}") == [("count", 400, "12")]


def test_parts_are_not_recorded_beside_their_total():
    told = facts("The first truck brought 24 t and the second 26 t, so we received 50 t in total.")
    assert told in ([], [("receipt", 50, "12")])


@pytest.mark.parametrize(
    ("site", "text", "expected"),
    [
        (
            "station",
            "got diesel 7000 and b91 4000",
            [("receipt", 7000, "12"), ("receipt", 4000, "12")],
        ),
        ("depot", "yesterday used 35, salt 465", [("use", 35, "11"), ("count", 465, "12")]),
        ("depot", "received 120 order 7", [("receipt", 120, "12")]),
        ("depot", "received 120 from Acme", [("receipt", 120, "12")]),
    ],
)
def test_everyday_forms_are_not_doubted(site, text, expected):
    assert facts(text, site) == expected


def test_a_figure_that_is_written_as_a_price_is_asked_about():
    assert facts("diesel is at 1.799", "station") == []
