"""What gearlib's own processes leave out, to start sooner. A user's Python is never changed."""

import sys
from typing import Any, cast


def skip_address_formats() -> None:
    """Notebooks are validated through jsonschema, which spends two seconds on a grammar that they never use."""
    cast(dict[str, Any], sys.modules).setdefault("rfc3987_syntax", None)
