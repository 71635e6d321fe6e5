"""Open-Meteo's daily outlook, for many sites to a request."""

from collections.abc import AsyncIterator, Iterator, Sequence
from datetime import date, datetime
from itertools import groupby
from typing import Any

import httpx

from bot.settings import BAD_PROXY, WEATHER_KEY, WEATHER_URL, Settings, check_url
from core.forecasting.weather import OUTLOOK_DAYS, Weather
from core.stock.stock_point import Site
from core.terms.errors import InputError

_DAILY = {  # with what can be true, in the order of `Weather`
    "snowfall_sum": (0, 500),
    "precipitation_sum": (0, 2000),
    "temperature_2m_min": (-90, 60),
    "temperature_2m_max": (-90, 60),
}
_SITES_A_REQUEST = 100
_TIMEOUT_S = 20

Outlooks = dict[Site, dict[date, Weather]]


class FeedError(InputError):
    """Its message never holds the address, which has the key in it."""


class Feed:
    def __init__(self, settings: Settings) -> None:
        self._url, self.key = settings.value(WEATHER_URL).rstrip("/"), settings.value(WEATHER_KEY)
        if not self._url:
            raise InputError(f"{WEATHER_URL} is not set, so no weather is fetched.")
        check_url(WEATHER_URL, self._url)

    async def fetch(self, sites: Sequence[Site], past_days: int, now: datetime) -> Outlooks:
        """All of `answers` at once."""
        answers = self.answers(sites, past_days, now)
        return {site: days async for answer in answers for site, days in answer.items()}

    async def answers(
        self, sites: Sequence[Site], past_days: int, now: datetime
    ) -> AsyncIterator[Outlooks]:
        """One for each request. Sites of which it knows nothing are left out."""
        try:
            client = httpx.AsyncClient(timeout=_TIMEOUT_S)
        except (ImportError, ValueError):
            raise InputError(BAD_PROXY) from None
        knows_any = False
        async with client:
            for batch in _batches(sites):
                found = zip(batch, await self._ask(client, batch, past_days), strict=True)
                if known := {site: days for site, days in found if _reaches(days, site.day(now))}:
                    knows_any = True
                    yield known
        if sites and not knows_any:
            raise FeedError("The weather service has no figures for today or later.")

    async def _ask(
        self, client: httpx.AsyncClient, sites: list[Site], past_days: int
    ) -> list[dict[date, Weather]]:
        query: dict[str, str | int] = {
            "latitude": ",".join(str(site.latitude) for site in sites),
            "longitude": ",".join(str(site.longitude) for site in sites),
            "daily": ",".join(_DAILY),
            "timezone": _zone_name(sites[0]),
            "past_days": past_days,
            "forecast_days": OUTLOOK_DAYS + 1,  # so that it still reaches as far tomorrow
        }
        query |= {"apikey": self.key} if self.key else {}
        try:
            response = await client.get(f"{self._url}/v1/forecast", params=query)
        except httpx.HTTPError as error:
            cause = (
                "does not answer"
                if isinstance(error, httpx.TimeoutException)
                else "cannot be reached"
            )
            raise FeedError(f"The weather service {cause} ({type(error).__name__}).") from None
        try:
            answer = response.json()
            if not response.is_success:
                reason = str(answer["reason"]).replace(self.key or "<key>", "<key>")[:200]
                raise FeedError(f"The weather service refuses ({response.status_code}): {reason}")
            places = answer if isinstance(answer, list) else [answer]
            return [_days(place["daily"]) for place, _ in zip(places, sites, strict=True)]
        except FeedError:
            raise
        except (ValueError, KeyError, TypeError):
            status = response.status_code
            raise FeedError(f"The weather service's answer ({status}) is no outlook.") from None


def _batches(sites: Sequence[Site]) -> Iterator[list[Site]]:
    """A request has one time zone, which says where its days begin."""
    for _, group in groupby(sorted(sites, key=_zone_name), _zone_name):
        alike = list(group)
        for start in range(0, len(alike), _SITES_A_REQUEST):
            yield alike[start : start + _SITES_A_REQUEST]


def _reaches(days: dict[date, Weather], today: date) -> bool:
    return any(day >= today and weather != Weather() for day, weather in days.items())


def _zone_name(site: Site) -> str:
    return getattr(site.zone, "key", None) or "auto"


def _days(daily: dict[str, Any]) -> dict[date, Weather]:
    columns = ([_figure(v, *limits) for v in daily[name]] for name, limits in _DAILY.items())
    rows = zip(daily["time"], *columns, strict=True)
    return {date.fromisoformat(day): Weather(*values) for day, *values in rows}


def _figure(value: object, low: int, high: int) -> float | None:
    return float(value) if isinstance(value, int | float) and low <= value <= high else None
