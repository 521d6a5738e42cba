"""A drawing of only straight lines is a picture with a doubt; frames, shades and rules are none."""

import pytest

from tests.documents.files import at
from tests.documents.test_pdf_figures import AFTER, BEFORE, between, doubts, line, pictured

STEPS = line((80, 560), (160, 560), (160, 600), (260, 600), (260, 640), (360, 640))
TRACK = line((80, 600), (400, 600))
DRAWINGS = {
    "a speed profile": STEPS + at(100, 564, "20", 8) + at(200, 604, "40", 8) + at(300, 644, "60", 8),
    "a semaphore": line((120, 540), (120, 660)) + line((120, 650), (170, 650)),
    "a filled semaphore": "119 540 3 120 re f 122 640 50 9 re f\n",
    "a board on a post": "100 620 50 40 re S\n" + line((125, 620), (125, 550)) + at(117, 635, "40", 12),
    "a cross": line((100, 600), (160, 600)) + line((130, 570), (130, 630)),
    "a siding": TRACK + line((200, 600), (200, 640), (380, 640)) + at(290, 645, "Siding", 8),
    "a buffer stop": TRACK + line((400, 590), (400, 610)),
    "a red flag": "1 0 0 rg 100 600 40 40 re f 0 g\n",
}
DECORATIONS = {
    "a rule": TRACK,
    "a change bar": line((50, 710), (50, 490)),
    "a frame": "55 590 400 40 re S\n" + at(60, 606, "WARNING"),
    "a double frame": "55 590 400 40 re S 52 587 406 46 re S\n" + at(60, 606, "WARNING"),
    "a frame with a shadow": "58 587 400 40 re f 1 g 55 590 400 40 re B 0 g\n" + at(60, 606, "WARNING"),
    "an underlined word in a frame": "55 590 400 40 re S\n" + at(60, 606, "WARNING") + line((60, 604), (110, 604)),
    "a shade": "0.9 g 55 590 400 40 re f 0 g\n" + at(200, 606, "Swing bridges"),
    "a space to write in": "55 560 400 80 re S\n",
    "a box to tick": "60 600 10 10 re S\n" + at(76, 601, "Span locked"),
    "a thumb tab": "570 560 25 60 re f\n",
}


@pytest.mark.parametrize("name", DRAWINGS)
def test_a_drawing_is_kept(name):
    document = between(DRAWINGS[name])
    assert (pictured(document), doubts(document)) == ([BEFORE, "PICTURE", AFTER], [("figure", "page 1")])


@pytest.mark.parametrize("name", DECORATIONS)
def test_a_decoration_is_no_picture(name):
    assert not between(DECORATIONS[name]).images
