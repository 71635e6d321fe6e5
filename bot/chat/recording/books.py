"""Reports with their lines, read once in a turn and written back at its end."""

import json
from dataclasses import dataclass, replace
from datetime import date, datetime, time
from decimal import Decimal
from functools import cache
from typing import TYPE_CHECKING, Any, get_origin

from bot.chat.recording.drafts import Draft, Line, LineId
from core.stock.conversion import Term
from core.stock.ledger import TRANSFERS
from data.reports import Report
from data.store import Store

if TYPE_CHECKING:
    from cattrs import Converter


@dataclass
class Book:
    report: Report
    lines: list[Line]
    text: str
    is_new: bool = False

    def line(self, line_id: int) -> Line | None:
        return next((line for line in self.lines if line.id == line_id), None)

    def add(self, draft: Draft) -> Line:
        last_id = max(line.id for line in self.lines) if self.lines else 0
        self.lines.append(line := Line(last_id + 1, draft))
        return line


class Books:
    def __init__(self, store: Store) -> None:
        self._store = store
        self._open: dict[int, Book] = {}

    def begin(self, report: Report) -> Book:
        return self._open.setdefault(report.id, Book(report, [], report.text, is_new=True))

    def get(self, report_id: int) -> Book | None:
        """None for an import."""
        if report_id not in self._open:
            report = self._store.entries.report(report_id)
            if report is None or report.person_id is None:
                return None
            lines = _loaded(report.lines) if report.lines else self._from_entries(report)
            self._open[report_id] = Book(report, lines, report.text)
        return self._open[report_id]

    def line(self, line_id: LineId) -> Line | None:
        book = self.get(line_id.report)
        return book.line(line_id.line) if book else None

    def holding(self, report_id: int, entry_id: int) -> Line | None:
        book = self.get(report_id)
        return next((n for n in book.lines if entry_id in n.entry_ids), None) if book else None

    def save(self, book: Book) -> None:
        entries = self._store.entries
        entries.keep_report(book.report.id, book.text, _dumped(book.lines))
        places = [place for line in book.lines for place in line.leans_on]
        if places or not book.is_new:
            entries.watch(book.report.id, places)

    def _from_entries(self, report: Report) -> list[Line]:
        """Format 001 kept only what came of a report, which then stands for what was said."""
        lines: list[Line] = []
        for stored in sorted(self._store.entries.of_report(report.id), key=lambda s: s.id):
            point, entry = self._store.points.get(stored.point_id), stored.entry
            last = lines[-1] if lines else None
            if last and entry.kind in TRANSFERS and last.draft.parts == (stored.part,):
                last.draft = replace(last.draft, other_end=(point.site.name,))
                last.entry_ids.append(stored.id)
                continue
            amount = ((Term(entry.quantity),),)
            said = (report.text, report.sent_at, (point.id,), (entry.kind,), amount, (stored.part,))
            answers = {"site": str(point.site.id), "product": str(point.id)}
            line = Line(len(lines) + 1, Draft(*said, at=entry.at), answers, has_passed=True)
            line.entry_ids.append(stored.id)
            lines.append(line)
        return lines


def draft_of_format_001(stored: dict[str, Any], report: Report) -> Draft:
    """From a choice of one of its open questions."""
    said = {"said_at": report.sent_at.isoformat(), "corrects": stored.get("replaces", 0)}
    return _converter().structure(stored | said | {"replaces": None}, Draft)


def warm_up() -> None:
    """Else the first report would wait for cattrs to load, and to write its code."""
    _converter().get_unstructure_hook(Line)


def _as_text(value: Decimal | date | time) -> str:
    return str(value) if isinstance(value, Decimal) else value.isoformat()


_COMPACT = json.JSONEncoder(separators=(",", ":"), check_circular=False, default=_as_text)


def _dumped(lines: list[Line]) -> str:
    return _COMPACT.encode(list(map(_converter().get_unstructure_hook(Line), lines)))


def _loaded(stored: str) -> list[Line]:
    return _converter().structure(json.loads(stored), list[Line])


def _is_a_sequence(kind: object) -> bool:
    return get_origin(kind) in (tuple, list)


@cache
def _converter() -> "Converter":
    from cattrs import Converter
    from cattrs.fns import identity

    converter = Converter(omit_if_default=True, detailed_validation=False)
    # The JSON encoder walks those itself, and much faster.
    converter.register_unstructure_hook_func(_is_a_sequence, identity)
    converter.register_structure_hook(Decimal, lambda text, _: Decimal(text))
    for kind in (date, datetime, time):
        converter.register_unstructure_hook(kind, kind.isoformat)
        converter.register_structure_hook(kind, lambda text, kind: kind.fromisoformat(text))
    return converter
