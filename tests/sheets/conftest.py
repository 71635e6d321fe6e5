import json
from pathlib import Path

import pytest

STOCK = """\
site,region,product,aliases,unit,reorder_point,target_level,capacity,density,supplier
Liège,South,salt,,t,100,2000,,1.2,Salt Mine
Brecht,North,salt,,t,100,900,1000,,Salt Mine
Quay,,diesel,dsl,L,6000,18000,24000,,
Quay,,petrol,,L,4000,12000,24000,,
"""


@pytest.fixture
def load(cli):
    """Imports that content as a file, and returns all that was printed."""

    def run(content, *options, ok=True, name="sheet.csv"):
        Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
        return cli("import", name, *options, ok=ok).output

    return run


@pytest.fixture
def network(load):
    load(STOCK)


@pytest.fixture
def exported(cli):
    return lambda what: json.loads(cli("export", what, "--format", "json").stdout)


@pytest.fixture
def entries(exported):
    """Those in force, each as a line of text."""
    return lambda: [
        f"{e['at'][:16]} {e['site']} {e['product']} {e['kind']} {e['quantity']}"
        for e in exported("entries")
        if not e["void"]
    ]
