"""What programs put on the clipboard, in our own words."""


def word_item(level, marker, words, font="Symbol"):
    return (
        f"<p class=MsoListParagraph style='text-indent:-18.0pt;mso-list:l0 level{level} lfo1'><![if !supportLists]>"
        f"<span style='font-family:\"{font}\"'><span style='mso-list:Ignore'>{marker}"
        "<span style='font:7.0pt \"Times New Roman\"'>&nbsp;&nbsp;&nbsp; </span></span></span><![endif]>"
        f"{words}<o:p></o:p></p>\r\n"
    )


def from_word(body):
    return (
        '<html xmlns:o="urn:schemas-microsoft-com:office:office"><head>'
        "<style><!-- p.MsoNormal {margin:0cm;} --></style></head>"
        f"<body lang=EN-GB><!--StartFragment-->{body}<!--EndFragment--></body></html>"
    )


def word_table(*rows):
    cell = "<td style='border:solid windowtext 1.0pt'><p class=MsoNormal>{}<o:p>{}</o:p></p></td>"
    cells = ["".join(cell.format(words, "" if words else "&nbsp;") for words in row) for row in rows]
    return f"<table class=MsoTableGrid border=1>{''.join(f'<tr>{row}</tr>' for row in cells)}</table>"


SPEEDS = word_table(["Track", "Dry", "Wet"], ["Quay", "15", "10"], ["Ramp", "", "5"])
LIST_AND_TABLE = from_word(
    "<p class=MsoNormal>Before leaving:<o:p></o:p></p>"
    + word_item(1, "·", "Secure the wagon.")
    + word_item(2, "o", "Lay a scotch.", "Courier New")
    + word_item(2, "o", "Lock the points.", "Courier New")
    + word_item(1, "·", "Tell the box.")
    + "<p class=MsoNormal><o:p>&nbsp;</o:p></p>"
    + SPEEDS
)
AS_PLAIN_TEXT = (
    "Before leaving:\r\n•\tSecure the wagon.\r\no\tLay a scotch.\r\no\tLock the points.\r\n•\tTell the box.\r\n\r\n"
    "Track\tDry\tWet\r\nQuay\t15\t10\r\nRamp\t\t5\r\n"
)
AS_RULE_TEXT = (
    "Before leaving:\n\n- Secure the wagon.\n  - Lay a scotch.\n  - Lock the points.\n- Tell the box.\n\n"
    "| Track | Dry | Wet |\n| --- | --- | --- |\n| Quay | 15 | 10 |\n| Ramp |  | 5 |"
)
FROM_EXCEL = (
    "<html><head><style><!--table {mso-displayed-decimal-separator:'.';} .xl65 {text-decoration:line-through;}"
    "--></style></head><body><table><!--StartFragment--><col width=64 span=2><tr><td>Load</td><td>Limit</td></tr>"
    '<tr><td>10<font class="font5"><sup>3</sup></font><font class="font0"> kg</font></td>'
    "<td class=xl65 align=right>40</td></tr><!--EndFragment--></table></body></html>"
)
