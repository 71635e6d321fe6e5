"""What is said to someone, as data. It gets its words once its reader and channel are known."""

from collections.abc import Mapping

from core.terms.values import value

JOINED = "joined"
"""The key of a phrase that is its `parts`, with the text `by` between them."""
VERBATIM = "verbatim"
"""The key of one that is its `html`, as databases of format 001 hold their messages."""


@value
class Phrase:
    """A sentence of `bot/wording` by its key. Its values may be phrases themselves."""

    key: str
    values: Mapping[str, object]
