"""Each language's sentences, read from its folder when they are first needed."""

import tomllib
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from typing import Any

from core.terms.languages import ENGLISH, languages, offer

_ROOT = files("bot.wording")
offer(folder.name for folder in _ROOT.iterdir() if folder.joinpath("locale.toml").is_file())
LANGUAGES = languages()


@cache
def sentences(language: str = ENGLISH) -> dict[str, str]:
    """By their dotted keys. A language's files share one namespace."""
    catalogue: dict[str, str] = {}
    for file in _ROOT.joinpath(language).iterdir():
        for key, sentence in _flattened(tomllib.loads(file.read_text(encoding="utf-8"))):
            if key in catalogue:
                raise ValueError(f"Two files of bot/wording/{language} have the sentence {key}.")
            catalogue[key] = sentence
    return catalogue


def _flattened(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for name, value in table.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{name}.")
        else:
            yield prefix + name, value.strip("\n")
