"""Other people's layouts, errors, and importing again."""

import json

import pytest

from data.entries import Entries

pytestmark = pytest.mark.usefixtures("network")

HISTORY = "date,site,product,used\n2026-12-01,Brecht,salt,10\n2026-12-01,Brecht,salt,10\n"


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("Date of report,Depot,Stock\n2026-12-01,brecht,5", [], ["Brecht salt count 5"]),
        (
            "day,diesel_sales,Petrol used\n2026-12-01,5,6",
            ["--site", "Quay"],
            ["Quay diesel use 5", "Quay petrol use 6"],
        ),
        ("day,Brecht,Liège\n2026-12-01,5,", ["--product", "salt"], ["Brecht salt use 5"]),
        (
            "day,Brecht\n2026-12-01,5",
            ["--product", "salt", "--values", "count"],
            ["Brecht salt count 5"],
        ),
        (
            "day,station,item,qty\n2026-12-01,Quay,dsl,5",
            ["--values", "used"],
            ["Quay diesel use 5"],
        ),
        ("day,site,Out\n2026-12-01,Brecht,5", ["--column", "Out=used"], ["Brecht salt use 5"]),
        ("date,site,count (m3)\n2026-12-01,Liège,100", [], ["Liège salt count 120"]),
    ],
)
def test_other_layouts(content, options, expected, load, entries):
    load(content, *options)
    assert [entry[17:] for entry in entries()] == expected


def test_figures_that_could_be_stock_or_use_are_not_guessed(load):
    assert "--values" in load("day,station,item,qty\n2026-12-01,Quay,dsl,5", ok=False)


def test_a_column_that_is_not_ours_is_listed(load):
    assert 'left out "driver"' in load("date,site,count,driver\n2026-12-01,Brecht,5,Day crew")


def test_all_errors_come_together_and_nothing_is_loaded(load, entries):
    bad = "2026-12-02,Brect,salt,5\n2026-12-03,Brecht,salt,plenty\n2026-02-30,Brecht,salt,-4\n"
    errors = load(HISTORY + bad, ok=False)
    assert 'sheet.csv, line 4: There is no site "Brect". Did you mean Brecht?' in errors
    assert 'line 5: used "plenty" is not a number' in errors
    assert 'line 6: date "2026-02-30"' in errors
    assert 'line 6: used "-4" is below 0' in errors
    assert entries() == []


def test_equal_rows_all_count_but_not_again_when_the_file_has_grown(load, entries):
    load(HISTORY)
    assert "New entries: 1" in load(HISTORY + "2026-12-01,Brecht,salt,10\n")
    assert len(entries()) == 3


def test_a_figure_mended_in_the_sheet_takes_the_place_of_the_old_one(load, entries):
    load(HISTORY + "2026-12-02,Brecht,salt,500\n")
    assert "corrects" in load(HISTORY + "2026-12-02,Brecht,salt,50\n")
    assert [entry.split()[-1] for entry in entries()] == ["10", "10", "50"]


def test_a_dry_run_shows_the_changes_and_makes_none(load, exported):
    before = exported("stock")
    shown = load("site,product,unit,capacity\nBrecht,salt,t,1100\nMill,sand,t,\n", "--dry-run")
    assert "Mill sand" in shown
    assert "capacity 1000 → 1100" in shown
    assert exported("stock") == before


def test_a_stock_sheet_with_some_columns_leaves_the_others(load, exported):
    load("site,product,Lead Days\nbrecht,SALT,4\n")
    brecht = exported("stock")[0]
    assert (brecht["lead_days"], brecht["capacity"], brecht["region"]) == (4, 1000, "North")


@pytest.mark.parametrize(
    ("column", "value", "cause"),
    [
        ("reorder_point", "950", "above target_level"),
        ("policy", "seasnal", "Did you mean seasonal?"),
        ("service_level", "1.5", "between 0 and 1"),
        ("timezone", "Europe/Brusels", "Europe/Brussels"),
        ("lead_days", "2.5", "whole number"),
        ("unit", "kg", "has entries in t"),
    ],
)
def test_a_bad_setting_is_refused(column, value, cause, load):
    load(HISTORY)
    assert cause in load(f"site,product,{column}\nBrecht,salt,{value}\n", ok=False)


def test_an_import_that_is_interrupted_leaves_nothing(load, exported, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    before = exported("stock")
    load("site,product,unit\nMill,sand,t\n", "--dry-run", name="stock.csv")
    monkeypatch.setattr(Entries, "add_in_bulk", interrupt)
    load(HISTORY, "stock.csv", ok=False)
    assert exported("stock") == before


def test_a_level_table_gives_a_stock_point_its_own_season(load, cli):
    load(
        "site,product,month,reorder_point,target_level\nBrecht,salt,jun,10,20\nBrecht,salt,7,30,60"
    )

    def levels(at):
        [row] = json.loads(cli("status", "Brecht", "--at", at, "--json").stdout)
        return row["reorder_point"], row["target_level"]

    assert [levels(f"2027-{day}") for day in ("06-21", "06-22", "07-31", "08-01")] == [
        (10, 20),
        (20, 40),
        (30, 60),
        (None, None),
    ]


def test_a_dip_chart_that_runs_backwards_is_refused(load, store):
    chart = "site,product,depth_cm,quantity\nQuay,diesel,0,0\nQuay,diesel,100,9000\n"
    assert "holds less at 200 cm" in load(chart + "Quay,diesel,200,8000\n", ok=False)
    load(chart)
    assert store.points.select("Quay diesel")[0].dip_chart == ((0, 0), (100, 9000))


def test_a_stock_point_without_levels_or_history_says_what_it_needs(load, cli):
    load("site,product,unit\nMill,sand,t\n")
    assert "needs 7 more days of history" in cli("status", "Mill").stdout
