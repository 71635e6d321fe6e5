"""What is known of a stock point's days besides stock: plans, weather, and events ahead."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from sqlite3 import Connection

from core.forecasting.history import Expectation, History
from core.forecasting.weather import Weather
from core.terms.quantity import plain
from data.checks import Checks
from data.weather import WeatherRecord


@dataclass(frozen=True, slots=True)
class DayNote:
    """None is "not said", and leaves what was said before."""

    point_id: int
    day: date
    planned: Decimal | None = None
    weather: str | None = None
    holiday: bool | None = None
    price_rise: bool | None = None
    snowfall_cm: float | None = None
    precipitation_mm: float | None = None
    temperature_min_c: float | None = None
    temperature_max_c: float | None = None

    @property
    def conditions(self) -> Weather:
        """These are the site's, and are kept with its weather."""
        return Weather(*(getattr(self, name) for name in Weather._fields))


class DayNotes:
    def __init__(self, connection: Connection, checks: Checks, weather: WeatherRecord) -> None:
        self._sql, self._checks, self._weather = connection, checks, weather

    def save(self, notes: Iterable[DayNote]) -> None:
        notes = list(notes)
        with_weather = (note for note in notes if note.conditions != Weather())
        self._weather.keep_imported((n.point_id, n.day, n.conditions) for n in with_weather)
        self._sql.executemany(
            "INSERT INTO day_notes VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET "
            "planned = coalesce(excluded.planned, planned), "
            "weather = coalesce(excluded.weather, weather), "
            "holiday = coalesce(excluded.holiday, holiday), "
            "price_rise = coalesce(excluded.price_rise, price_rise)",
            (
                (
                    *(n.point_id, n.day.isoformat()),
                    None if n.planned is None else plain(n.planned),
                    *(n.weather, n.holiday, n.price_rise),
                )
                for n in notes
                if (n.planned, n.weather, n.holiday, n.price_rise) != (None,) * 4
            ),
        )
        self._checks.request({note.point_id for note in notes}, bulk=True)

    def since(self, point_id: int, first: date) -> list[DayNote]:
        """With the site's weather."""
        notes = {note.day: note for note in self._own(point_id, first)}
        for day, weather in self._weather.of_point(point_id, first).items():
            notes[day] = replace(notes.get(day, DayNote(point_id, day)), **weather._asdict())
        return [notes[day] for day in sorted(notes)]

    def _own(self, point_id: int, first: date) -> list[DayNote]:
        rows = self._sql.execute(
            "SELECT day, planned, weather, holiday, price_rise FROM day_notes "
            "WHERE point_id = ? AND day >= ?",
            (point_id, first.isoformat()),
        )
        return [
            DayNote(
                point_id,
                date.fromisoformat(day),
                None if planned is None else Decimal(planned),
                weather,
                None if holiday is None else bool(holiday),
                None if price_rise is None else bool(price_rise),
            )
            for day, planned, weather, holiday, price_rise in rows
        ]

    def expect(self, expectation: Expectation, point_ids: list[int], by: str) -> Expectation:
        [(expectation_id,)] = self._sql.execute(
            "INSERT INTO expectations VALUES (NULL, ?, ?, ?, ?, ?, ?) RETURNING id",
            (
                *(expectation.kind, expectation.first.isoformat(), expectation.last.isoformat()),
                expectation.turnouts and plain(expectation.turnouts),
                *(expectation.winter_types, by),
            ),
        )
        self._sql.executemany(
            "INSERT INTO expectation_points VALUES (?, ?)",
            [(point_id, expectation_id) for point_id in point_ids],
        )
        self._checks.request(point_ids, bulk=True)
        return replace(expectation, id=expectation_id)

    def withdraw(self, expectation_id: int, point_ids: list[int]) -> None:
        self._sql.executemany(
            "DELETE FROM expectation_points WHERE point_id = ? AND expectation_id = ?",
            [(point_id, expectation_id) for point_id in point_ids],
        )
        self._checks.request(point_ids, bulk=True)

    def expectations(self, point_id: int, lasting_until: date) -> list[Expectation]:
        rows = self._sql.execute(
            "SELECT kind, first, last, turnouts, winter_types, id FROM expectation_points "
            "JOIN expectations ON id = expectation_id WHERE point_id = ? AND last >= ?",
            (point_id, lasting_until.isoformat()),
        )
        return [
            Expectation(
                kind,
                date.fromisoformat(first),
                date.fromisoformat(last),
                None if turnouts is None else Decimal(turnouts),
                *rest,
            )
            for kind, first, last, turnouts, *rest in rows
        ]

    def added_to(self, history: History, point_id: int, first: date) -> History:
        """The history with the notes and expectations from that day on, lapsed ones included."""
        notes, expectations = self._own(point_id, first), self.expectations(point_id, first)
        if not (notes or expectations):
            return history
        return replace(
            history,
            planned={n.day: float(n.planned) for n in notes if n.planned is not None},
            weather={n.day: n.weather for n in notes if n.weather},
            holidays=frozenset(n.day for n in notes if n.holiday),
            price_rises=frozenset(n.day for n in notes if n.price_rise),
            expectations=tuple(expectations),
        )
