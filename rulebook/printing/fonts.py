"""The fonts that PDFs are set in: the site's own typeface, then whatever the machine has."""

import os
from functools import cache
from importlib.resources import files
from typing import TYPE_CHECKING

from rulebook.printing.shortcuts import take_shortcuts

if TYPE_CHECKING:
    from weasyprint.text.fonts import FontConfiguration

FACES = ("Regular", "It", "Semibold", "SemiboldIt")
IN_EVERY_FONT = frozenset([*map(chr, range(32, 127)), *map(chr, range(160, 256)), *"\t\n\r–—‘’“”•…\N{WORD JOINER}"])
PROBE = '<p style="white-space: pre-line; font-family: Source Sans Pro, sans-serif">{}'

_has_font: dict[str, bool] = {}


@cache
def font_configuration() -> "FontConfiguration":
    """Not by @font-face, which leaves a copy of each file behind every layout process."""
    from weasyprint.text.ffi import ffi, fontconfig, pangoft2
    from weasyprint.text.fonts import FontConfiguration

    take_shortcuts()
    configuration = FontConfiguration()
    for face in FACES:
        path = files("font_source_sans_pro") / "files" / f"SourceSansPro-{face}.ttf"
        fontconfig.FcConfigAppFontAddFile(configuration._config, os.fsencode(str(path)))
    pangoft2.pango_fc_font_map_config_changed(ffi.cast("PangoFcFontMap *", configuration.font_map))
    return configuration


def lacking_a_font(text: str) -> list[str]:
    """Its characters that would come out as empty boxes, in order. Each is tried once, by printing it."""
    from weasyprint import HTML

    unusual = set(text) - IN_EVERY_FONT
    if untried := unusual - _has_font.keys():
        document = HTML(string=PROBE.format(" ".join(f"x{each}" for each in untried))).render(font_configuration())
        document.write_pdf(full_fonts=True, uncompressed_pdf=True)
        missing = {chr(code) for font in document.fonts.values() for code in font.missing}
        _has_font.update({character: character not in missing for character in untried})
    return sorted((character for character in unusual if not _has_font[character]), key=text.index)
