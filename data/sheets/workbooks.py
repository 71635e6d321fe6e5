"""Rows from xlsx, xls and ods."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from xml.parsers.expat import ExpatError

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetVisibleEnum

from core.errors import InputError
from data.sheets import extent, limits
from data.sheets.table import Cell, Row

ZIP, OLE = b"PK", b"\xd0\xcf\x11\xe0"
_DAMAGED = "It is damaged, or not a spreadsheet. Open it, and save it again as xlsx or CSV."
_LOCKED = "It is locked with a password. Save a copy without one."
_BROKEN = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, OSError, ExpatError)


def sheets_of(content: bytes) -> Iterator[tuple[str, Iterator[tuple[int, Row]] | None]]:
    """Each sheet's name and rows. A hidden sheet has None."""
    if content.startswith(ZIP):
        _check_unpacked_size(content)
    elif "EncryptedPackage".encode("utf-16-le") in content:
        raise InputError(_LOCKED)
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        for sheet in workbook.sheets_metadata:
            if sheet.visible != SheetVisibleEnum.Visible:
                yield sheet.name, None
                continue
            cells = workbook.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            yield sheet.name, _rows(cells)
    except PasswordError as error:
        raise InputError(_LOCKED) from error
    except (CalamineError, OSError, OverflowError) as error:
        raise InputError(_DAMAGED) from error
    except BaseException as error:  # the reader is Rust, and its panic is no `Exception`
        if type(error).__name__ != "PanicException":
            raise
        raise InputError(_DAMAGED) from error


def _rows(cells: list[list[Cell]]) -> Iterator[tuple[int, Row]]:
    shared: dict[Cell, Cell] = {}
    cells.reverse()
    for line in range(1, len(cells) + 1):
        row = tuple(
            shared.setdefault(c, c.strip()) if isinstance(c, str) else c for c in cells.pop()
        )
        if row.count("") < len(row):
            yield line, row
    if any(len(str(cell)) > limits.CELL_CHARACTERS for cell in shared):
        raise InputError(f"It has a cell of over {limits.CELL_CHARACTERS} characters.")


def _check_unpacked_size(content: bytes) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = archive.infolist()
            if sum(member.file_size for member in members) > limits.UNPACKED_BYTES:
                raise InputError(f"It unpacks to over {limits.UNPACKED_BYTES >> 20} MB. Split it.")
            if any(member.flag_bits & 1 for member in members):
                raise InputError(_LOCKED)
            for member in members:
                if "worksheets/" in member.filename:
                    extent.check_xlsx(archive.open(member))
                elif member.filename == "content.xml":
                    extent.check_ods(archive.open(member))
    except _BROKEN as error:
        raise InputError(_DAMAGED) from error
