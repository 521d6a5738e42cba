"""Symbol fonts store ≤ as £ and µ as m. This gives the characters that they show."""

from string import ascii_lowercase, ascii_uppercase

UNKNOWN = "\ufffd"
SYMBOL = {
    **{character: character for character in " !#%&()+,./0123456789:;<=>?[]_{|}°±"},
    **dict(zip(ascii_lowercase, "αβχδεφγηιϕκλµνοπθρστυϖωξψζ", strict=True)),
    **dict(zip(ascii_uppercase, "ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ", strict=True)),
    **dict(zip("-*~¢£¥«¬\xad®¯²³´·¸¹º»¼ÆÖ×ÛÜÞåÒÓÔ¾", "−∗∼′≤∞↔←↑→↓″≥×•÷≠≡≈…∅√⋅⇔⇐⇒∑®©™—", strict=True)),
}
CIRCLED = "⓪①②③④⑤⑥⑦⑧⑨⑩⓿❶❷❸❹❺❻❼❽❾❿"
WINGDINGS = dict(zip(" (*lnopq§¨Øßàáâçèéêïðûüýþ\x9f", " ☎✉●■□□❑▪□➢←→↑↓←→↑↓⇦⇨✗✓☒☑•", strict=True))
WINGDINGS |= dict(zip("FJLmuv¡«ñòó", "☞☺☹❍◆❖○★⇧⇩⬄", strict=True))
WINGDINGS |= {chr(0x80 + at): sign for at, sign in enumerate(CIRCLED)}
WINGDINGS_2 = dict(zip("OPQRST\x97\x98\x99¢£", "✗✓☒☑☒☒•●○■□", strict=True))
WINGDINGS_2 |= {chr(0x69 + at): sign for at, sign in enumerate(CIRCLED)}
DINGBATS = dict(zip("345678Hlnstu", "✓✔✕✖✗✘★●■▲▼◆", strict=True))
FONTS: dict[str, dict[str, str]] = {
    "symbol": SYMBOL,
    "wingdings": WINGDINGS,
    "wingdings2": WINGDINGS_2,
    "wingdings3": dict(zip('!"#$fghipqrstuvw', "←→↑↓←→↑↓▲▼△▽◀▶◁▷", strict=True)),
    "webdings": dict(zip("3456anr", "◀▶▲▼✓●✗", strict=True)),
    "zapfdingbats": DINGBATS,
    "monotypesorts": DINGBATS,
    **{name: {} for name in ("marlett", "mtextra", "bookshelfsymbol7")},
}


def is_symbol_font(font: str) -> bool:
    return font.lower().replace(" ", "") in FONTS


def shown_in(font: str, text: str) -> str:
    """Word and PDF writers often move such a font's codes to U+F000 and up."""
    table = FONTS.get(font.lower().replace(" ", ""))
    if table is None:
        return text
    codes = (chr(ord(character) - 0xF000) if "\uf000" <= character <= "\uf0ff" else character for character in text)
    return "".join(code if code > "\xff" or code in " \t\n\xa0" else table.get(code, UNKNOWN) for code in codes)
