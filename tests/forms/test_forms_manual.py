import json
import re
from pathlib import Path

from forms.engine.checking import check
from forms.loading import preview_definition
from tests.forms.examples import builtin

MANUAL = (Path(__file__).parents[2] / "docs" / "forms.md").read_text("utf-8")


def test_the_data_in_the_manual_is_accepted():
    codes = ["oi-1", "backwards-movement", "m40-telec-1", "m40", "gsmr-broadcast", "marker-board"]
    for code, example in zip(codes, re.findall(r"```json\n(.*?)```", MANUAL, re.S), strict=True):
        assert check(builtin(code), json.loads(example), "draft").problems == []


def test_the_definition_in_the_manual_is_accepted():
    (source,) = re.findall(r"```yaml\n(.*?)```", MANUAL, re.S)
    assert preview_definition(source, by=None).title == "Operational Instruction 22"
