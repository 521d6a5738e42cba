import hashlib

import pytest

from rulebook import limits
from rulebook.importing.word.reader import read_word
from rulebook.refusals import Refused
from tests.documents.files import OFFICE, docx, p, picture, remarks, run, shown, style, table, unzipped, zipped


def read(*body, **parts):
    return read_word(docx(*body, **parts))


def mark(kind):
    return f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>'


def opened(instruction):
    return f"{mark('begin')}<w:r><w:instrText>{instruction}</w:instrText></w:r>{mark('separate')}"


def drawing(name):
    return f'<w:r><w:drawing><wp:docPr descr="Stop board"/><a:blip r:embed="{name}"/></w:drawing></w:r>'


def test_a_tracked_change_is_accepted_with_a_warning():
    change = f"<w:del><w:r><w:delText>40</w:delText></w:r></w:del><w:ins>{run('25')}</w:ins>"
    document = read(p("Run at ", change, " km/h."))
    assert shown(document) == ["Run at 25 km/h."]
    assert remarks(document, "warning") == ["deleted “40”; inserted “25”"]


def test_moved_text_stands_only_where_it_went():
    document = read(p(f"<w:moveFrom>{run('Stop.')}</w:moveFrom>", "Look."), p(f"<w:moveTo>{run('Stop.')}</w:moveTo>"))
    assert shown(document) == ["Look.", "Stop."]


def test_a_deleted_paragraph_end_joins_two_paragraphs():
    assert shown(read(p("Stop at ", settings="<w:rPr><w:del/></w:rPr>"), p("the board."))) == ["Stop at the board."]


def test_a_deleted_row_is_left_out_and_reported():
    rows = table(["Main", "80"], ["Loop", "40"]).replace("</w:tr><w:tr>", "</w:tr><w:tr><w:trPr><w:del/></w:trPr>")
    document = read(rows)
    assert (shown(document), remarks(document, "warning")) == ([[["Main", "80"]]], ["deleted “Loop 40”"])


def test_a_comment_is_kept_beside_the_text_and_out_of_it():
    comments = f'<w:comment w:id="1" w:author="Reviewer">{p("Too fast?")}</w:comment>'
    [block] = read(p("Run at 40.", '<w:r><w:commentReference w:id="1"/></w:r>'), comments=comments).blocks
    assert (block.text, block.comments) == ("Run at 40.", ["Reviewer: Too fast?"])


def test_emphasis_is_kept_whether_direct_or_from_a_style():
    runs = "Do ", run("n", "<w:b/>"), run("ot ", "<w:b/>"), run("pass", '<w:rStyle w:val="Stress"/>'), " 5 m"
    document = read(p(*runs, run("2", '<w:vertAlign w:val="superscript"/>')), styles=style("Stress", look="<w:i/>"))
    assert shown(document) == ["Do **not** *pass* 5 m<sup>2</sup>"]


def test_words_that_look_like_markup_stay_as_typed():
    assert shown(read(p("Set *all* to V&lt;&gt;127"), p("# of axles"))) == [r"Set \*all\* to V<>127", r"\# of axles"]


def test_struck_words_stay_struck_with_a_warning():
    document = read(p(run("40", "<w:strike/>"), " 25 km/h"))
    assert (shown(document), remarks(document, "warning")) == (["~~40~~ 25 km/h"], ["40"])


def test_hidden_text_is_left_out_with_a_warning():
    document = read(p("Stop", run(" unless told", "<w:vanish/>"), "."))
    assert (shown(document), remarks(document, "warning")) == (["Stop."], [" unless told"])


def test_a_symbol_font_gives_the_sign_that_it_shows():
    signs = '<w:r><w:sym w:font="Symbol" w:char="F0A3"/></w:r>', " 5 ", run("m", '<w:rFonts w:ascii="Symbol"/>'), "s"
    assert shown(read(p(*signs))) == ["≤ 5 µs"]


def test_an_equation_keeps_its_fraction_and_power():
    def m(name, *inner):
        return f"<m:{name}>{''.join(inner)}</m:{name}>"

    square = m("sSup", m("e", m("t", "v")), m("sup", m("t", "2")))
    assert shown(read(p(m("oMath", m("f", m("num", square), m("den", m("t", "2a"))))))) == ["(v^2)/(2a)"]


def test_a_footnote_follows_its_paragraph_and_its_mark_is_no_figure():
    notes = f'<w:footnote w:id="7">{p("Less in fog.")}</w:footnote>'
    document = read(p("At most 40", '<w:r><w:footnoteReference w:id="7"/></w:r>', "."), footnotes=notes)
    assert shown(document) == ["At most 40<sup>[1]</sup>.", "<sup>[1]</sup> Less in fog."]


def test_a_cross_reference_reads_as_shown_and_warns_when_out_of_date():
    numbering = (
        '<w:abstractNum w:abstractNumId="1"><w:lvl w:ilvl="0"><w:start w:val="3"/><w:lvlText w:val="4.%1"/></w:lvl>'
        '</w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="1"/></w:num>'
    )
    target = p('<w:bookmarkStart w:name="_Ref1"/>', "Stop.", settings='<w:numPr><w:numId w:val="1"/></w:numPr>')
    citing = [p("See ", opened(r"REF _Ref1 \r \h"), number, mark("end")) for number in ("4.3", "4.2")]
    document = read(*citing, target, numbering=numbering)
    assert (shown(document), remarks(document, "warning")) == (["See 4.3", "See 4.2", "4.3 Stop."], ["4.2"])


def test_only_links_that_can_be_followed_are_kept():
    links = {"web": "https://example.org/a b", "disk": "file:///C:/rules.doc"}
    body = [p(f'<w:hyperlink r:id="{name}">{run(name)}</w:hyperlink>') for name in links]
    body.append(p(opened('HYPERLINK "https://example.org/"'), "field", mark("end")))
    assert shown(read(*body, links=links)) == [
        "[web](https://example.org/a%20b)",
        "disk",
        "[field](https://example.org/)",
    ]


def test_a_picture_is_kept_with_its_description():
    digest = hashlib.sha256(picture()).hexdigest()
    document = read(p(drawing("board")), media={"board": picture()})
    assert (shown(document), document.images) == ([f"![Stop board](image:{digest})"], {digest: picture()})


def test_a_gif_becomes_a_png_and_an_unreadable_picture_leaves_a_mark():
    document = read(p(drawing("gif")), p(drawing("emf")), media={"gif": picture("GIF"), "emf": b"\x01\0\0\0"})
    assert [data[:4] for data in document.images.values()] == [b"\x89PNG"]
    assert (shown(document)[1], remarks(document, "warning")) == ("[Picture: Stop board]", ["Stop board"])


def test_a_text_box_is_read_once_after_its_paragraph():
    box = f"<w:txbxContent>{p('Mind the gap.')}</w:txbxContent>"
    both = f"<mc:Choice><w:drawing>{box}</w:drawing></mc:Choice><mc:Fallback><w:pict>{box}</w:pict></mc:Fallback>"
    body = p(f"<w:r><mc:AlternateContent>{both}</mc:AlternateContent></w:r>", "Alight.")
    assert shown(read(body)) == ["Alight.", "Mind the gap."]


def test_content_controls_give_their_content():
    def control(inner):
        return f"<w:sdt><w:sdtPr/><w:sdtContent>{inner}</w:sdtContent></w:sdt>"

    assert shown(read(control(p("Limit: ", control(run("25")))))) == ["Limit: 25"]


def test_a_table_keeps_its_columns_where_cells_are_merged():
    wide = f'<w:tcPr><w:gridSpan w:val="2"/></w:tcPr>{p("Both")}'
    document = read(table([wide, "Note"], ["Up", "Down", p("Slow.") + p("Look.")]))
    assert shown(document) == [[["Both", "", "Note"], ["Up", "Down", "Slow.\n\nLook."]]]
    assert remarks(document, "warning") == ["Both  Note"]


def test_number_role_and_text_between_tabs_are_a_row():
    tab = "<w:r><w:tab/></w:r>"
    assert shown(read(p("2735", tab, "Driver", tab, "Stop here."))) == [[["2735", "Driver", "Stop here."]]]


def test_the_contents_list_and_running_header_are_only_reported():
    contents = p("Contents"), p(opened(r"TOC \o"), "1 Speeds 2"), p("2 Signals 5"), p(mark("end"))
    document = read(*contents, p("Stop."), header=p("Valley line rules"))
    assert shown(document) == ["Stop."]
    assert remarks(document, "info") == ["Valley line rules", "Contents\n1 Speeds 2\n2 Signals 5"]


def test_a_sentence_in_a_heading_style_is_no_heading():
    body = p("Speeds", style="heading 1"), p("The driver must then stop at once.", style="heading 1")
    assert [block.kind for block in read(*body, styles=style("heading 1")).blocks] == ["heading", "paragraph"]


def test_strict_open_xml_reads_the_same():
    usual, strict = f"{OFFICE}/wordprocessingml/2006/main", "http://purl.oclc.org/ooxml/wordprocessingml/main"
    parts = {name: xml.decode().replace(usual, strict) for name, xml in unzipped(docx(p("Stop."))).items()}
    assert shown(read_word(zipped(parts))) == ["Stop."]


@pytest.mark.parametrize(
    ("data", "advice"),
    [
        (b"", "empty"),
        (docx(p()), "has no text"),
        (b"Stop.", "not a Word document"),
        (docx(p("Stop."))[:-40], "damaged"),
        (docx("<w:p>"), "damaged"),
        (docx(p(mark("begin")), p("Swallowed.")), "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "Save it as .docx"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (docx(p("Stop."), '<w:altChunk r:id="x"/>'), "Open it in Word"),
        (docx(p("Stop."), " " * 12_000_000), "unpacks to far more"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_read_whole_is_refused(data, advice):
    with pytest.raises(Refused, match=advice):
        read_word(data)


def test_a_file_beyond_the_unpacked_limit_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 100)
    with pytest.raises(Refused, match="unpacks to more than"):
        read(p("Stop."))
