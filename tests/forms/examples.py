"""The least data that each form accepts, and short ways to read forms in tests."""

import json
from io import BytesIO

import pdfplumber

from forms.engine.parsing import parse_definition
from forms.loading import builtin_definitions

TRAIN = {"A": "4711"}
TELEC = {"train": "9544", "stop.km": {"km": "15+977", "track": "dispari"}}
CHECKS = dict.fromkeys(["21.11", "21.12", "21.13", "21.14", "21.15"], True)
EXAMPLES = {
    "oi-1": TRAIN | {"1.10": True, "1.11.2": "MB 12"},
    "oi-2": TRAIN | {"2.10": True},
    "oi-3": TRAIN | {"3.10": True},
    "oi-4": TRAIN | {"4.10": True, "4.11": "NB-0001"},
    "oi-5": TRAIN | {"x.41": True, "x.42": "40", "x.43": "Northby"},
    "oi-6": TRAIN | {"6.40": True, "x.43": "Northby"},
    "oi-7": TRAIN | {"7.10": True},
    "oi-8": TRAIN | {"8.40": True, "8.51": "Mill Lane"},
    "oi-9": TRAIN | {"9.70": True, "x.43": "Northby"},
    "backwards-movement": TRAIN | CHECKS | {"21.05": "no", "21.21": "MB 12", "21.22": "platform 2", "21.31": "25"},
    "m40-telec-1": TELEC | {"sender": "DM", "B": True},
    "m40-telec-2": TELEC | {"C": True},
    "m40": {"kind": "Si ordina", "addressee": "macchinista del treno 9544", "text": "Attendere in stazione."},
    "gsmr-broadcast": {"scenario": "railhead", "condition": "low", "position": "approach", "place": "Northby"},
    "marker-board": {"board": "lower-pantograph", "trackside": "no", "line_speed": "160", "distance": "760"},
}


def builtin(code):
    """The form as its file defines it, without a database."""
    return parse_definition(json.loads(next(content for each, content, _ in builtin_definitions() if each == code)))


def pages_of(pdf):
    """The text of each page, on one line."""
    with pdfplumber.open(BytesIO(pdf)) as document:
        return [" ".join(page.extract_text(use_text_flow=True).split()) for page in document.pages]
