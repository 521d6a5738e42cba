"""The site's header in the house style: one stylesheet, with the logo in it, so that no page waits for a query."""

from base64 import b64encode

from django.template.loader import render_to_string
from django.urls import reverse

from rulebook.house_style.colours import dimmed
from rulebook.house_style.styling import house_style
from rulebook.models.house_style import HouseStyle

AT_NIGHT = 60  # percent of its brightness: a cab is dark


def header_css(style: HouseStyle) -> str:
    context = {"colour": style.colour, "night": dimmed(style.ink, AT_NIGHT), "logo": logo_address(style)}
    return render_to_string("rulebook/house_style/header.css", context)


def logo_address(style: HouseStyle) -> str:
    return f"data:image/png;base64,{b64encode(style.small_logo).decode()}" if style.small_logo else ""


def kept_css_address() -> str:
    """It changes with the style, so a device can keep it among the files of its offline pages."""
    return reverse("house_style_kept", args=[house_style().stamp[:12] or "none"])
