"""Small Word and PDF files, made for a test."""

import re
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

from PIL import Image

from rulebook.text.render import plain_text

OFFICE = "http://schemas.openxmlformats.org"
NAMESPACES = (
    f'xmlns:w="{OFFICE}/wordprocessingml/2006/main" xmlns:r="{OFFICE}/officeDocument/2006/relationships" '
    f'xmlns:a="{OFFICE}/drawingml/2006/main" xmlns:wp="{OFFICE}/drawingml/2006/wordprocessingDrawing" '
    f'xmlns:m="{OFFICE}/officeDocument/2006/math" xmlns:mc="{OFFICE}/markup-compatibility/2006"'
)


def docx(*body, links=None, media=None, **parts):
    """`parts` are styles=, numbering=, footnotes=, comments=, header=…, each without its root element."""
    related = [(kind, kind, f'"{kind}.xml"') for kind in parts]
    related += [(name, "hyperlink", f'"{address}" TargetMode="External"') for name, address in (links or {}).items()]
    related += [(name, "image", f'"media/{name}"') for name in media or {}]
    return zipped(
        {
            "_rels/.rels": _relations([("main", "officeDocument", '"word/document.xml"')]),
            "word/_rels/document.xml.rels": _relations(related),
            "word/document.xml": f"<w:document {NAMESPACES}><w:body>{''.join(body)}</w:body></w:document>",
            **{f"word/{kind}.xml": f"<w:{kind} {NAMESPACES}>{xml}</w:{kind}>" for kind, xml in parts.items()},
            **{f"word/media/{name}": data for name, data in (media or {}).items()},
        }
    )


def _relations(related):
    each = (f'<Relationship Id="{i}" Type="{OFFICE}/relationships/{kind}" Target={to}/>' for i, kind, to in related)
    return f"<Relationships>{''.join(each)}</Relationships>"


def zipped(parts):
    with ZipFile(saved := BytesIO(), "w", ZIP_DEFLATED) as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return saved.getvalue()


def unzipped(data):
    with ZipFile(BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def run(text, settings=""):
    return f'<w:r><w:rPr>{settings}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def p(*content, style="", settings=""):
    inner = "".join(part if part.startswith("<") else run(part) for part in content)
    named = f'<w:pStyle w:val="{style}"/>' if style else ""
    return f"<w:p><w:pPr>{named}{settings}</w:pPr>{inner}</w:p>"


def table(*rows):
    cells = ("".join(f"<w:tc>{cell if cell.startswith('<') else p(cell)}</w:tc>" for cell in row) for row in rows)
    return f"<w:tbl>{''.join(f'<w:tr>{row}</w:tr>' for row in cells)}</w:tbl>"


def style(name, settings="", based_on="", look=""):
    based = f'<w:basedOn w:val="{based_on}"/>' if based_on else ""
    inner = f'<w:name w:val="{name}"/>{based}<w:pPr>{settings}</w:pPr><w:rPr>{look}</w:rPr>'
    return f'<w:style w:styleId="{name}">{inner}</w:style>'


def picture(kind="PNG", size=(40, 30)):
    Image.new("RGB", size, "navy").save(saved := BytesIO(), kind)
    return saved.getvalue()


def printed(body, css=""):
    from weasyprint import HTML

    base = '@page { size: A5; margin: 20mm 15mm } body { margin: 0; font: 10pt/1.3 "Liberation Sans", sans-serif }'
    return HTML(string=f'<html lang="en"><style>{base}{css}</style>{body}').write_pdf()


def drawn(*pages):
    """Each page is PDF's own drawing commands. /F is Helvetica, with ﬁ at code 1; /Scan is a picture."""
    font = "<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding<</Differences[1/fi]>>>>"
    scan = "<</Subtype/Image/Width 1/Height 1/ColorSpace/DeviceGray/BitsPerComponent 8/Length 1>>stream\nx\nendstream"
    kids = " ".join(f"{5 + 2 * at} 0 R" for at in range(len(pages)))
    objects = ["<</Type/Catalog/Pages 2 0 R>>", f"<</Type/Pages/Count {len(pages)}/Kids[{kids}]>>", font, scan]
    for page in pages:
        resources = "/Resources<</Font<</F 3 0 R>>/XObject<</Scan 4 0 R>>>>"
        objects.append(f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]{resources}/Contents {len(objects) + 2} 0 R>>")
        objects.append(f"<</Length {len(page)}>>stream\n{page}\nendstream")
    file, offsets = "%PDF-1.4\n", ""
    for number, content in enumerate(objects, 1):
        offsets += f"{len(file):010} 00000 n \n"
        file += f"{number} 0 obj\n{content}\nendobj\n"
    size = len(objects) + 1
    ending = f"xref\n0 {size}\n0000000000 65535 f \n{offsets}trailer<</Size {size}/Root 1 0 R>>\nstartxref\n{len(file)}"
    return f"{file}{ending}\n%%EOF\n".encode("latin-1")


def at(x, y, text, size=10):
    return f"BT /F {size} Tf {x} {y} Td ({text}) Tj ET\n"


def shown(document):
    """Each block as its marker and text, or as its rows."""
    return [block.rows or f"{block.marker} {block.text}".strip() for block in document.blocks]


def remarks(document, grade):
    return [remark.source for remark in document.remarks if remark.grade == grade]


def words_in(text):
    return set(re.findall(r"[^\W_]+", text))


def words_kept(document):
    """In the blocks or in the report."""
    texts = [text for b in document.blocks for text in (b.marker, b.text, *(c for row in b.rows for c in row))]
    others = [*(c for block in document.blocks for c in block.comments), *(r.source for r in document.remarks)]
    return words_in(" ".join([*texts, *map(plain_text, texts), *others]))
