"""What a user can say about a file that the file does not say itself."""

from collections.abc import Mapping
from dataclasses import dataclass, field

DATE_ORDERS = ("dmy", "mdy", "ymd")
DECIMAL_MARKS = {"point": ".", "comma": ","}
VALUE_KINDS = ("used", "count", "received", "planned")


@dataclass(frozen=True)
class SheetOptions:
    site: str = ""
    product: str = ""
    date_order: str = ""
    decimal: str = ""
    encoding: str = ""
    values: str = ""
    """What the figures are in a column whose header does not say."""
    columns: Mapping[str, str] = field(default_factory=dict)
    """Our name for each header that is mapped by hand; "" leaves it out."""
