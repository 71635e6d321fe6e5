"""Other people's layouts, errors, and importing again."""

import io
import json

import pytest
from openpyxl import Workbook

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


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("Date,Petrol sales (€),Petrol sales (L)\n2026-12-01,3400,2000", ["petrol use 2000"]),
        ("Date,Petrol sales EUR,Petrol stock\n2026-12-01,3400,2000", ["petrol count 2000"]),
        ("Date,Product,Stock %\n2026-12-01,diesel,45", ["diesel count 10800"]),
        (
            "Date,Product,Stock in,Stock out\n2026-12-01,diesel,900,40",
            ["diesel receipt 900", "diesel use 40"],
        ),
        ("Date,Product,Stock in m3\n2026-12-01,diesel,9", ["diesel count 9000"]),
        (
            "Date,Product,Type,Qty\n2026-12-01,diesel,Delivery,100\n2026-12-02,diesel,usage,5",
            ["diesel receipt 100", "diesel use 5"],
        ),
    ],
)
def test_a_header_says_what_its_figures_are(content, expected, load, entries):
    load(content, "--site", "Quay")
    assert [entry[22:] for entry in entries()] == expected


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("site,product,lead time (weeks)\nBrecht,salt,2", "must be in days"),
        ("site,product,surface (km2)\nBrecht,salt,1.5", "is in km2"),
        ("date,site,diesel sales (drums)\n2026-12-01,Quay,2", "is in drums"),
        ("site,product,depth (cubits),quantity\nQuay,diesel,5,100", "must be in cm, mm or"),
        ("site,month,reorder_point,target_level\nBrecht,1.0,n/a,5", '"n/a" is not a number'),
        ("date,site,count\n2026-12-14,Brecht,-4", 'count "-4" is below 0'),
    ],
)
def test_what_would_be_misread_is_refused(content, cause, load):
    assert cause in load(content, ok=False)


@pytest.mark.parametrize(
    ("rows", "note"),
    [
        ("1,500,0,0 2,560,100,40 3,500,0,60 4,650,200,50", "at the end of its day"),
        ("1,300,0,0 1,500,0,0", "two counts at once on 2026-12-01"),
        ("1,1100,0,0", "a count of 1100, above its capacity"),
        ("1,500,100,40 2,560,0,60 3,500,200,50 4,650,0,0", None),
    ],
)
def test_counts_that_may_mean_something_else_get_a_note(rows, note, load):
    lines = ["Date,Stock,Received,Used", *(f"2026-12-0{row}" for row in rows.split())]
    output = load("\n".join(lines), "--site", "Brecht")
    assert note in output if note else "sheet.csv" not in output


def workbook(**tabs):
    book, content = Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, figure in tabs.items():
        sheet = book.create_sheet(name)
        sheet.append(["Date", "Stock"])
        sheet.append(["2026-12-01", figure])
        sheet["B2"].number_format = "0%" if figure < 1 else "0"
    book.save(content)
    return content.getvalue()


def test_tabs_named_after_products_or_sites_are_kept_apart(load, entries):
    refused = load(workbook(Diesel=5, LPG=6), "--site", "Quay", name="b.xlsx", ok=False)
    assert 'no product "LPG"' in refused
    load(workbook(Diesel=5, Petrol=6), "--site", "Quay", name="b.xlsx")
    load(workbook(Brecht=7, Liège=8), name="b.xlsx")
    assert [entry[17:] for entry in entries()] == [
        "Quay diesel count 5",
        "Quay petrol count 6",
        "Brecht salt count 7",
        "Liège salt count 8",
    ]


def test_a_cell_shown_as_a_percentage_is_one(load, entries):
    load(workbook(Brecht=0.45), name="b.xlsx")
    assert entries() == ["2026-12-01T09:00 Brecht salt count 450"]


def test_a_stock_sheet_is_not_taken_for_a_history_by_what_looks_like_dates(load, exported):
    load("site,product,unit,Checked\nMill,5/16,pcs,2026-12-01\nMill,3/8,pcs,2026-12-02")
    assert [row["product"] for row in exported("stock") if row["site"] == "Mill"] == ["5/16", "3/8"]
