"""The colours of a drawing, which may be named by the document's theme."""

import colorsys
import re

from PIL import ImageColor

from rulebook.importing.word.drawing.shapes import Colour, Undrawable, figure
from rulebook.importing.word.package import Element, local_name
from rulebook.languages.saying import say

ROLES = {"tx1": "dk1", "bg1": "lt1", "tx2": "dk2", "bg2": "lt2"}
Theme = dict[str, str]


def theme_of(root: Element) -> Theme:
    named = root.iterfind(".//{*}clrScheme/*/*")
    stated = {local_name(each.getparent()): f"#{each.get('lastClr') or each.get('val')}" for each in named}
    return {"dk1": "black", "lt1": "white"} | stated


def colour_in(parent: Element, theme: Theme) -> Colour | None:
    element: Element = None if parent is None else next((e for e in parent if local_name(e).endswith("Clr")), None)
    if element is None:
        return None
    kind, name = local_name(element), element.get("val", "")
    spellings = {"srgbClr": f"#{name}", "sysClr": f"#{element.get('lastClr')}", "prstClr": name}
    red, green, blue, _ = named_colour(spellings.get(kind) or theme.get(ROLES.get(name, name), name))
    hue, light, saturation = colorsys.rgb_to_hls(red / 255, green / 255, blue / 255)
    alpha = 1.0
    for change in element:
        share = figure(change.get("val")) / 100_000
        changed = {"lumMod": light * share, "lumOff": light + share, "shade": light * max(share, 0) ** 0.45}
        light = (changed | {"tint": 1 - (1 - light) * share}).get(local_name(change), light)
        alpha = share if local_name(change) == "alpha" else alpha
    parts = (*colorsys.hls_to_rgb(hue, min(max(light, 0), 1), saturation), min(max(alpha, 0), 1))
    red, green, blue, opacity = (round(255 * part) for part in parts)
    return red, green, blue, opacity


def named_colour(name: str) -> Colour:
    """ "#ff0000", "red", or "red [3213]" as older files have it."""
    try:
        red, green, blue, *_ = ImageColor.getrgb(re.sub(r" *\[\d+\]", "", name[:40]))
    except ValueError:
        # Translators: completes "A picture was left out: it has …"
        raise Undrawable(say("the colour “%(name)s”", name=name[:40])) from None
    return red, green, blue, 255
