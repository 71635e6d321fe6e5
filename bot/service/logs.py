"""Short logs on standard error, from which the token is scrubbed whatever wrote the line."""

import logging
from urllib.parse import quote

_CHATTY = ("aiohttp", "apscheduler", "httpcore", "httpx", "matplotlib", "telegram")


def without_token(text: str, token: str) -> str:
    secret = token.rpartition(":")[2]
    for form in (token, quote(token), secret if len(secret) > 8 else token):
        text = text.replace(form, "<token>") if form else text
    return text


class _Scrubbing(logging.Formatter):
    def __init__(self, token: str) -> None:
        super().__init__("%(asctime)s %(levelname)s %(message)s", "%Y-%m-%d %H:%M:%S")
        self._token = token

    def format(self, record: logging.LogRecord) -> str:
        return without_token(super().format(record), self._token)


def start_logging(token: str) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_Scrubbing(token))
    logging.basicConfig(level=logging.INFO, handlers=[handler], force=True)
    logging.captureWarnings(True)
    for name in _CHATTY:
        logging.getLogger(name).setLevel(logging.ERROR)
