"""Commands keep their English names, and take their arguments in the sender's language."""

import re
from datetime import date, timedelta

import pytest

from bot.chat.upkeep.columns import column_at
from bot.language.announcements import read_announcement
from bot.language.dates import day_ahead, month_named
from bot.wording import LANGUAGES, as_text, render, say
from core.stock.people import Role
from data.sheets.network.settings import SETTINGS, called, shown
from data.sheets.network.typed import save_typed, value_of
from tests.harness.network import START, add_network, appoint, local, point
from tests.harness.transcript import reads

TODAY = date(2027, 1, 13)  # a Wednesday


async def test_a_dutch_admin(world):
    await world.say("admin", "/language nl")
    await world.play("""
        admin> /rename Ridge naar Oud Land
        admin< Ridge heet nu Oud Land
        admin> /set Oud Land salt leverdagen van maandag tot en met vrijdag
        admin< leverdagen standaard → ma-vr
        admin> /set Oud Land salt dichtheid 1,25
        admin< dichtheid 1,2 → 1,25
        admin> /set Oud Land salt levertijd 3 ton
        admin< levertijd “3 ton” moet een aantal dagen zijn
        admin> /set Oud Land salt capasiteit 9
        admin< Bedoel je capaciteit?
        admin> /set Vale salt gearchiveerd ja
        admin< gearchiveerd nee → ja
        admin> /invite verantwoordelijke regio Hills
        admin< wordt verantwoordelijke voor Hills
        admin> /remove Second verantwoordelijke
        admin< Second is niet langer
        admin> /people supplier
        admin< 1 persoon … Mine
        admin> /away vanaf vrijdag
        admin< geen komende dag
        admin> /away tot en met vrijdag
        admin< afwezig tot en met vr 15 jan
        admin> /language Frans
        admin< en français
    """)


async def test_a_french_admin(world):
    await world.say("admin", "/language fr")
    await world.play("""
        admin> /rename Ridge en Marche-en-Famenne
        admin< maintenant Marche-en-Famenne
        admin> /rename Marche-en-Famenne en Liège
        admin< maintenant Liège
        admin> /set Liege salt pays Belgique
        admin< pays par défaut → BE
        admin> /set Liège salt jours de relevé lun, mer et ven sauf jours fériés
        admin< → lun, mer, ven sauf jours fériés
        admin> /set Liège salt jours de relevé par défaut
        admin< → par défaut
        admin> /expect neige à Liège à partir de demain
        admin< Précisez l'ampleur
        admin> /expect neige à Liège à partir de demain 3 sorties
        admin< Noté … jeu. 14/01 … 3 en tout
        admin> /archive le dépôt de Vale
        admin< Archivé pour Vale
    """)


async def test_a_thai_admin(world):
    await world.say("admin", "/language th")
    await world.play("""
        admin> /rename Quay เป็น บางนา
        admin< Quay เป็น บางนา
        admin> /rename dieselเป็นดีเซล
        admin< diesel เป็น ดีเซล
        admin> /set บางนาดีเซล ความจุ๒๕๐๐๐ ลิตร
        admin< ความจุ 24000 → 25000
        admin> /set บางนา ดีเซล ความจุ 900 ชิ้น
        admin< ความจุ มีหน่วยเป็น ชิ้น
        admin> /invite พนักงานสาขาบางนา
        admin< พนักงานของ บางนา
        admin> /statement บางนา ธ.ค. 69
        admin< ธันวาคม 2569 … บางนา ดีเซล
        admin> /statement 13/69
        admin< ไม่ใช่เดือน
    """)
    await world.say("admin", "/add ลาดพร้าว, ดีเซล, ลิตร, จุดสั่งซื้อ 6000, ระดับเป้าหมาย 18000")
    assert (world.point("ลาดพร้าว").unit, world.point("ลาดพร้าว").reorder_point) == ("L", 6000)


async def test_a_hungarian_admin_is_asked_where_a_new_name_ends(world):
    await world.say("admin", "/language hu")
    await world.play("""
        admin> /rename Ridge helyett Eger
        admin< Ridge helyett Eger
        admin> /rename Quay Győr-re
        admin< Quay helyett Győr.
        admin> /rename Vale-t Tatára
        admin< Mi legyen Vale új neve? [Tata] [Tatá] [Tatára]
    """)
    assert world.point("Vale").site.name == "Vale"
    await world.press("admin", "Tata")
    assert world.point("Vale").site.name == "Tata"
    assert "Tata salt" in await world.say("admin", "/status Tatán")
    assert "Győr diesel" in await world.say("admin", "/statement múlt havi gyor")


async def test_a_commands_word_keeps_its_endings_in_a_report(world):
    await world.say("ridge", "/language hu")
    await world.say("ridge", "A telepen 473 tonna salt van")
    assert world.facts() == [("Ridge", "salt", "count", 473)]


async def test_a_name_that_is_two_things_is_told_apart_in_the_senders_words(world):
    with world.store.transaction():
        world.store.points.save(point("Hills", "grit", "t", region="Hills"))
    await world.say("admin", "/language nl")
    await world.play("""
        admin> /rename Hills naar Heuvels
        admin< locatie Hills, regio Hills
        admin> /rename regio Hills naar Heuvels
        admin< De regio Hills heet nu Heuvels
    """)


async def test_an_ending_never_turns_someone_elses_site_into_ones_own(world):
    with world.store.transaction():
        world.store.points.save(point("Vales", "salt", "t", region="Shore"))
    assert "no site" in await world.say("chief", "/order Vales salt 100")
    assert "no site" in await world.say("chief", "/status at Quay")
    assert "no site" in await world.say("chief", "/status the")
    assert world.orders() == []


@pytest.mark.parametrize("take_it", ["/rename sand to salt", "/add Pier, salt, t"])
async def test_a_crew_is_told_of_a_new_name_only_when_the_old_one_stops_working(world, take_it):
    with world.store.transaction():
        world.store.points.save(point("Pier", "sand", "t", region="Shore"))
        appoint(world.store, "guest", "Guest", Role.OPERATOR, "Pier")
        appoint(world.store, "guest", "Guest", Role.OPERATOR, "Ridge")
    await world.say("admin", "/rename Ridge to Crest")
    await world.say("admin", "/rename salt to grit")
    assert not world.inbox("guest")
    assert "Crest: grit in stock 600" in await world.say("guest", "Ridge salt 600")
    await world.say("admin", take_it)
    await world.say("admin", "/rename diesel to gasoil")
    [notice] = world.inbox("guest")[1:]
    assert reads(notice, "“salt” now means another product … at Crest, write grit")
    assert not world.inbox("ridge")
    assert "Crest: grit in stock 610" in await world.say("ridge", "salt 610")


@pytest.mark.parametrize(
    ("language", "text", "days"),
    [
        ("en", "starting Friday", [15]),
        ("en", "until Friday", [13, 15]),
        ("en", "next Tuesday", [19]),
        ("en", "Wed 20 to 22 Jan", [20, 22]),
        ("nl", "vanaf de 20ste", [20]),
        ("nl", "volgende week vrijdag", [22]),
        ("fr", "à partir de vendredi", [15]),
        ("fr", "a partir d'aujourd'hui", [13]),
        ("fr", "de demain a vendredi", [14, 15]),
        ("fr", "du 20 au 22", [20, 22]),
        ("th", "ตั้งแต่วันศุกร์", [15]),
        ("th", "วันอังคารหน้า", [19]),
        ("th", "20-22 ม.ค. 70", [20, 22]),
        ("hu", "jövő keddtől csütörtökig", [19, 21]),
        ("hu", "péntekig", [13, 15]),
        ("hu", "a telepen január 20-ától 22-ig", [20, 22]),
        ("hu", "hétvégére", [16, 17]),
        ("hu", "jövő hétvégén", [23, 24]),
        ("hu", "2027. január 20.", [20]),
    ],
)
def test_a_storms_days_are_never_taken_for_winter_types(language, text, days):
    said = read_announcement(f"storm {text} 3 turnouts", TODAY, [], language)
    assert (said.place, said.winter_types, said.bad_date, said.turnouts) == ("", "", "", 3)
    assert said.days == [date(2027, 1, day) for day in days]


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("en", "next Friday"),
        ("en", "Fri 16 Jan"),
        ("nl", "volgende week"),
        ("th", "อาทิตย์หน้า"),  # next week, or next Sunday
        ("hu", "02.03."),
    ],
)
def test_what_could_be_two_days_is_none(language, text):
    assert read_announcement(f"holiday {text}", TODAY, [], language).bad_date
    assert day_ahead(text, TODAY, language) is None


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("month", range(1, 13))
def test_the_examples_of_expect_can_be_sent_as_they_are(language, month):
    first = date(2027, month, 5)
    days = {"first": first, "last": first + timedelta(2)}
    usage = render(say("expect.usage", place="Hills", **days), language).replace("&#x27;", "'")
    examples = re.findall("<code>/expect (.*?)</code>", usage)
    read = [read_announcement(text, first - timedelta(7), ["Hills"], language) for text in examples]
    assert [(said.place, said.bad_date) for said in read] == [("Hills", "")] * 4
    assert [said.days for said in read if said.kind == "holiday"] == [list(days.values())]
    assert sorted(said.winter_types for said in read) == ["", "", "", "CDE"]


@pytest.mark.parametrize(
    ("language", "text", "day"),
    [
        ("en", "in two weeks", 27),
        ("nl", "t/m 20/1", 20),
        ("nl", "komende woensdag", 20),
        ("fr", "jusqu’au 20 janvier inclus", 20),
        ("fr", "vendredi de la semaine prochaine", 22),
        ("th", "ถึงวันศุกร์นี้ครับ", 15),
        ("th", "อีกสามวัน", 16),
        ("hu", "jövő hét keddig", 19),
        ("hu", "01.20.", 20),
    ],
)
def test_a_last_day_or_a_due_day(language, text, day):
    assert day_ahead(text, TODAY, language) == date(2027, 1, day)


@pytest.mark.parametrize(
    ("language", "texts"),
    [
        ("en", "last month|for December|dec 26|12/26|2026-12|12/2026"),
        ("nl", "vorige maand|van de afgelopen maand|dec. 2026"),
        ("fr", "le mois dernier|du mois passé|mois de décembre|decembre 2026"),
        ("th", "เดือนที่แล้ว|ธ.ค.69|เดือนธันวาคม พ.ศ. 2569|ธันวา|๑๒/๖๙|12/2569"),
        ("hu", "múlt hónap|az előző havi|decemberi|2026. december|2026. 12.|2026. XII."),
    ],
)
def test_a_month(language, texts):
    assert {month_named(text, TODAY, language) for text in texts.split("|")} == {date(2026, 12, 1)}


@pytest.mark.parametrize(
    ("column", "cell", "texts"),
    [
        ("count_days", "mon-fri", "ma t/m vr;du lundi au vendredi;จ.-ศ.;hétfőtől péntekig;H-P"),
        ("count_days", "tue|thu", "di en do;mar. et jeu.;อังคารและพฤหัส;kedden és csütörtökön"),
        ("count_days", "none", "geen;aucun;ไม่มี;nincs"),
        ("season", "oct-apr", "okt tot april;d'octobre à avril;ต.ค.-เม.ย.;októbertől áprilisig"),
        ("order_by", "14:00", "14u;14 uur;14h;14.00 น.;14 óra"),
        ("lead_days", "3", "3 dagen;3 jours;3 วัน;3 nap"),
        ("unit_price", "85.5", "€ 85,50;85,5 euro;85.50 บาท;85,5 Ft"),
        ("service_level", "99%", "99 procent;99 pour cent;99 เปอร์เซ็นต์;99 százalék"),
        ("surface_m2", "9000", "9000 vierkante meter;9000 m²;9000 ตร.ม.;9000 négyzetméter"),
        ("country", "HU", "Hongarije;Hongrie;ฮังการี;Magyarország"),
    ],
)
def test_a_settings_value_in_any_language(column, cell, texts):
    values = {value_of(column, text) for text in texts.split(";")}
    assert values == {value_of(column, cell)}


@pytest.mark.parametrize("language", LANGUAGES)
def test_what_set_shows_can_be_typed_back(store, language):
    add_network(store)
    given = {
        **{"country": "BE", "count_days": "none", "order_days": "tue|wed|sat|sun", "unit": "kg"},
        **{"delivery_days": "thu-mon except holidays", "season": "feb-nov", "archived": "yes"},
        **{"early_blend_months": "jan|mar|apr|may|jun|jul|aug|sep|oct|dec", "density": "1.25"},
    }
    with store.transaction():
        saved = save_typed(store, "Ridge", "salt", given, local(START)).point
    for name in SETTINGS:
        assert column_at(as_text(called(name), language).split(), language) == (name, "")
    for name, text in given.items():
        assert value_of(name, as_text(shown(saved, name), language)) == value_of(name, text), name
