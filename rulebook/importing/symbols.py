"""Symbol fonts store ≤ as £ and µ as m. This gives the characters that they show."""

from string import ascii_lowercase, ascii_uppercase

UNKNOWN = "\ufffd"
SYMBOL = {
    **{character: character for character in " !#%&()+,./0123456789:;<=>?[]_{|}°±"},
    **dict(zip(ascii_lowercase, "αβχδεφγηιϕκλµνοπθρστυϖωξψζ", strict=True)),
    **dict(zip(ascii_uppercase, "ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ", strict=True)),
    **dict(zip("-*~¢£¥«¬\xad®¯²³´·¸¹º»¼ÆÖ×ÛÜÞåÒÓÔ¾", "−∗∼′≤∞↔←↑→↓″≥×•÷≠≡≈…∅√⋅⇔⇐⇒∑®©™—", strict=True)),
}
WINGDINGS = dict(zip(" (*lnopq§¨Øßàáâçèéêïðûüýþ\x9f", " ☎✉●■□□❑▪□➢←→↑↓←→↑↓⇦⇨✗✓☒☑•", strict=True))
FONTS = {"symbol": SYMBOL, "wingdings": WINGDINGS}


def shown_in(font: str, text: str) -> str:
    """Word and PDF writers often move such a font's codes to U+F000 and up."""
    table = FONTS.get(font.lower())
    if table is None:
        return text
    codes = (chr(ord(character) - 0xF000) if "\uf000" <= character <= "\uf0ff" else character for character in text)
    return "".join(code if code > "\xff" else table.get(code, UNKNOWN) for code in codes)
