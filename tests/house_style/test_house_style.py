import re
from io import BytesIO

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image, PngImagePlugin

from rulebook.house_style.colours import contrast_with_white
from rulebook.house_style.styling import house_style, set_house_style
from rulebook.offline.shell import shell

PAGE = "/house-style/"


def png(colour="navy", size=(300, 100), **options):
    Image.new("RGBA", size, colour).save(file := BytesIO(), "PNG", **options)
    return file.getvalue()


@pytest.fixture
def signed_in(client, make_user):
    client.force_login(make_user("administrator", "administrator"))
    return client


def test_the_style_is_saved_and_reaches_the_header_of_every_page(signed_in):
    assert "No house style is set" in signed_in.get(PAGE).text
    typed = {"colour": "8B1A1A", "cover_lines": "Safety <b>office</b>\r\n\r\nNorthby", "prepared_by": "Rules office"}
    page = signed_in.post(PAGE, typed | {"logo": SimpleUploadedFile("logo.png", png())}, follow=True).text
    assert ("Safety &lt;b&gt;office" in page, "No house style is set" in page) == (True, False)
    assert (house_style().colour, house_style().lines) == ("#8b1a1a", ["Safety <b>office</b>", "Northby"])
    signed_in.logout()
    assert 'href="/house-style.css"' in signed_in.get("/accounts/login/").text
    css = signed_in.get("/house-style.css")
    assert re.findall(r"masthead { background: (#\w+)", css.text) == ["#8b1a1a", "#530f0f", "#530f0f"]
    assert "data:image/png;base64," in css.text
    assert signed_in.get("/house-style.css", headers={"If-None-Match": css["ETag"]}).status_code == 304


def test_a_logo_stays_until_it_is_removed(signed_in):
    set_house_style(logo=png(), by=None)
    signed_in.post(PAGE, {"colour": "#123"})
    assert Image.open(BytesIO(house_style().logo)).size == (300, 100)
    signed_in.post(PAGE, {"without_logo": "on"})
    assert "masthead" not in signed_in.get("/house-style.css").text


@pytest.mark.parametrize(
    ("typed", "reason"),
    [
        ({"colour": "#ffd500"}, "The nearest shade that is dark enough is #8c7500."),
        ({"colour": "red;} body{display:none"}, "is not a colour"),
        ({"cover_lines": "a\nb\nc\nd\ne\nf"}, "room for 5 lines"),
        ({"cover_lines": "a" * 121}, "longer than 120 characters"),
        ({"logo": b'<svg xmlns="http://www.w3.org/2000/svg"><script>alert(1)</script></svg>'}, "not a whole PNG"),
        ({"logo": png()[:-40]}, "not a whole PNG"),
        ({"logo": png("white")}, "cannot be seen on white paper"),
        ({"logo": png((0, 0, 0, 0))}, "cannot be seen on white paper"),
    ],
    ids=range(8),
)
def test_a_bad_style_is_refused_and_what_was_typed_is_kept(signed_in, typed, reason):
    before = set_house_style(colour="#123456", logo=png(), by=None).stamp
    files = {"logo": SimpleUploadedFile("logo.png", typed["logo"])} if "logo" in typed else {}
    response = signed_in.post(PAGE, typed | files | {"prepared_by": "Rules office"})
    assert (response.status_code, reason in response.text, 'value="Rules office"' in response.text) == (400, True, True)
    assert house_style().stamp == before


def test_contrast_is_as_the_standard_gives_it():
    assert [round(contrast_with_white(colour), 2) for colour in ("#000000", "#767676", "#ffffff")] == [21, 4.54, 1]


def test_only_the_pixels_of_a_logo_are_kept(db):
    (hidden := PngImagePlugin.PngInfo()).add_text("Comment", "<script>")
    logo = bytes(set_house_style(logo=png(size=(2400, 200), pnginfo=hidden) + b"<script>", by=None).logo)
    assert (b"script" in logo, Image.open(BytesIO(logo)).size) == (False, (1200, 100))


def test_only_an_administrator_sets_it(author):
    with pytest.raises(PermissionDenied):
        set_house_style(colour="#123456", by=author)


def test_a_device_keeps_the_header_under_an_address_that_changes_with_it(client, db):
    def kept():
        frame = shell()
        (address,) = re.findall(r'href="([^"]*house-style.css)"', frame["html"])
        assert (address in frame["files"], address.startswith("/offline/files/")) == (True, True)
        return address

    before = kept()
    set_house_style(colour="#123456", by=None)
    assert kept() != before
    assert "#123456" in client.get(kept()).text
