from io import BytesIO

from PIL import Image
from pypdf import PdfReader

from rulebook.printing.renderer import render_pdf


def test_a_png_of_16_bit_greys_prints_in_its_own_grey():
    Image.new("I;16", (8, 8), 200 * 257).save(file := BytesIO(), "PNG")
    pdf = render_pdf('<img src="image:sign" alt="">', images={"sign": file.getvalue()})
    assert PdfReader(BytesIO(pdf)).pages[0].images[0].image.convert("L").getpixel((4, 4)) == 200
