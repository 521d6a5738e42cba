"""A page's pictures, flipped and turned as its styles have them."""

import re

from rulebook.importing.blocks import Document
from rulebook.importing.html.appearance import Appearance, Element, words_in_element
from rulebook.importing.pictures import Beside, Pose, missing_picture, picture_from_address
from rulebook.importing.telling import doubt
from rulebook.languages.saying import later, say
from rulebook.text.runs import Run

STEP = re.compile(r"(\w+)\(([^()]*)\)")
ANGLE = re.compile(r"(-?\d{0,4}\.?\d{1,9})(deg|turn|rad|)")
DEGREES = {"deg": 1, "turn": 360, "rad": 57.29578, "": 0}
UNTRUE = later(
    "The page crops or reshapes this picture, which was kept whole. Check that it still shows what is meant."
)


def picture_of(element: Element, appearance: Appearance, document: Document, place: str, beside: Beside | None) -> Run:
    if element.tag == "svg":
        description = element.get("aria-label") or words_in_element(element.find("title"))
        return missing_picture(
            document,
            say("A picture was left out: it is an SVG drawing."),
            description,
            place,
            words_in_element(element),
        )
    declared, parent = appearance.declared(element), element.getparent()
    around = appearance.declared(parent) if len(parent) == 1 else {}
    pose = _pose(f"{around.get('transform', '')} {declared.get('transform', '')}")
    is_cut = declared.get("object-fit") in ("cover", "none") or declared.get("clip-path", "none") != "none"
    is_shifted = any(re.match(r"-[0.]*[1-9]", declared.get(name, "")) for name in ("margin-left", "margin-top"))
    address, description = element.get("src", ""), element.get("alt", "")
    shown = picture_from_address(document, address, description, place, beside, pose or Pose())
    if shown.image and (pose is None or is_cut or (is_shifted and around.get("overflow") == "hidden")):
        doubt(document, "picture", place, description, UNTRUE)
    return shown


def _pose(transform: str) -> Pose | None:
    """None if it is more than flips and turns. The last step is the first to act."""
    is_flipped, turn = False, 0.0
    for name, arguments in reversed(STEP.findall(transform)):
        signs = [each.strip().startswith("-") for each in arguments.split(",")]
        if name in ("rotate", "rotatez") and (angle := ANGLE.fullmatch(arguments.strip())):
            turn += float(angle[1]) * DEGREES[angle[2]]
        elif name in ("scale", "scalex", "scaley"):
            if name != "scaley" and signs[0]:
                is_flipped, turn = not is_flipped, -turn
            if name != "scalex" and signs[-1]:
                is_flipped, turn = not is_flipped, 180 - turn
        elif not name.startswith("translate"):
            return None
    return Pose(flips_across=is_flipped, turn=round(turn) % 360)
