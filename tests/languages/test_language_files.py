import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
import yaml
from django.core.management import call_command

from rulebook.languages.files import Language, code_of, languages
from rulebook.refusals import Refused

MADE_UP = """\
name: Zorbish
common: [ul, vek, om, zor]
obligations: [gorb(a), mel]
negations: [nix*]
months: [aba, beb, cic, dod, efe, fif, gog, huh, iji, jaj, kek, lil]
quantities:
  numbers: [wun, tuw]
  units: {m: [strid(i)]}
citations:
  rule: [lawk(i)]
  see: [peek]
  either: [om]
forms:
  digits: [nul, wun, tuw, tri, fow, fif, sik, sev, eit, nin]
"""
USING_IT = """
import json, sys
from dataclasses import astuple
from forms.engine.speech import spell
from rulebook.dates import parse_date
from rulebook.redline.alerts import alerts
parse_date("3 cic 2027")
assert "django" not in sys.modules
import django
django.setup()
from rulebook.checks.book import check_outline
from rulebook.checks.coverage import unchecked
from rulebook.content import Content
from rulebook.notices.applying import apply_act
from rulebook.notices.writing import write_notice
from tests.outlines import outline
old = outline(Content("1.1", text="Ul zor gorba nixa."), Content("1.2", text="Vek."))
new = outline(Content("1.1", text="Ul zor, lawki 1.2 om 1.9."), Content("1.2", "note", text="Vek."))
notice = write_notice(old, new, language="zz-ZZ", title="Zor").markdown
print(json.dumps({
    "alerts": [astuple(each) for each in alerts("Ul gorba nixa vek wun stridi.", "Ul mel vek tuw stridi.", "zz")],
    "findings": [each.subject for each in (*check_outline(new), *unchecked(new, "zz"))],
    "said": [spell("12", "zz"), str(parse_date("3 cic 2027")), notice.splitlines()[0]],
    "applied": {each.content for each in apply_act(notice, old).entries} == {each.content for each in new},
}))
"""


def test_a_language_is_added_as_a_file_alone(tmp_path):
    notices = json.loads(json.dumps(languages()["da"]["notices"]))
    notices["sentences"] = {
        key: text.replace("e", "z") if "{" not in text else text for key, text in notices["sentences"].items()
    }
    notices["sentences"] |= {"heading": "Zorbnotz", "amended once": "{rule} flibs:", "kind becomes": "zor {value}."}
    text = MADE_UP + yaml.safe_dump({"notices": notices}, allow_unicode=True)
    (tmp_path / "zz.yaml").write_text(text.replace("\n", "\r\n"), "utf-8-sig")
    environment = os.environ | {"LINESIDE_LANGUAGE_FILES": str(tmp_path), "DJANGO_SETTINGS_MODULE": "tests.settings"}
    root = Path(__file__).parents[2]
    done = subprocess.run([sys.executable, "-c", USING_IT], env=environment, cwd=root, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout) == {
        "alerts": [["quantity", "wun stridi", "tuw stridi"], ["obligation", "gorba", "mel"], ["negation", "nixa", ""]],
        "findings": ["1.9"],
        "said": ["wun tuw", "2027-03-03", "# Zorbnotz"],
        "applied": True,
    }


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        (b"common: [ul]\n", "line 1: the file needs the language's `name`."),
        (b"name: Z\n\nnegatons: [nix]\n", "line 3: “negatons” is not a key here. Is “negations” meant?"),
        (b"name: Z\nnegations: nix\n", "line 2: `negations` must be a list"),
        (b"name: Z\nnegations: [a]\nnegations: [b]\n", "line 3: “negations” is given twice."),
        (b"name: Z\nnegations: [a,\n  b\ncommon: [c]\n", "line 3: `negations` is not valid YAML"),
        (b"name: Z\ncitations:\n  see: [a]\n  rule: [law(s]\n", "line 4: in `citations.rule`, “law(s” has a stray"),
        (b'name: Z\nnegations: ["*"]\n', "line 2: in `negations`, “*” has no fixed word."),
        (b"name: Z\nmonths: [a, b]\n", "line 2: `months` has 2 entries; it needs 12."),
        (b"name: Z\nbranches:\n  step: [a]\n", "line 3: `branches` lacks: steps, jumps"),
        (b"name: Z\nnotices:\n  sentences:\n    subject: To {titel}\n", "line 4: in `notices.sentences.subject`"),
        (b"name: Z\nscript: z-a\n", "line 2: in `script`, “z-a” is not a range of letters."),
        (b"name: Z\ncommon: [p\xe5]\n", "line 2: this is not UTF-8."),
        (b"name: Z\ncommon:\n\t- a\n", "line 3: `common` is not valid YAML"),
    ],
)
def test_a_malformed_file_is_refused_with_its_place(tmp_path, text, problem):
    (tmp_path / "zz.yaml").write_bytes(text)
    with pytest.raises(Refused) as refusal:
        dict(Language(tmp_path / "zz.yaml"))
    assert f"zz.yaml, {problem}" in str(refusal.value)


def test_our_own_files_are_whole(capsys):
    call_command("check_languages")
    lines = capsys.readouterr().out.splitlines()
    assert [line[:2] for line in lines if line.endswith(": complete")] == ["da", "de", "en", "it"]
    assert [line[:2] for line in lines if line.endswith(": lacks notices")] == ["fr", "nl"]


def test_a_false_friend_is_an_entry_of_its_file():
    def entries(value):
        inner = value.values() if isinstance(value, dict) else value
        return {value} if isinstance(value, str) else {entry for each in inner for entry in entries(each)}

    for file in languages().values():
        listed = entries({key: file[key] for key in file if key not in ("false_friends", "common", "telltales")})
        assert set(file.get("false_friends", ())) - listed == set()


def test_a_tag_finds_its_file():
    assert [code_of(tag) for tag in ("da-DK", "DE", " fr_BE", "nb-NO", "fi-FI")] == ["da", "de", "fr", "no", "fi"]
