"""Which code page a file that is not Unicode is most likely in."""

import re

from rulebook.languages.saying import say
from rulebook.refusals import Refused

CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1257", "cp850", "mac_roman"]
OTHER_SCRIPTS = ["cp932", "gb18030", "cp949", "cp950", "cp1255", "cp1256"]
# What Windows-1252 makes of other code pages: a sign in a word, a stray capital, a word of nothing but accents.
GARBLED = re.compile(
    r"[^\W\d][\x80-\x9f¡-¬®-³¶¸¹»-¿‚ƒ„†‡ˆ‰‹›˜][^\W\d]|[£¥¯][^\W\d]{2}|[a-z][À-ÞŽŠ]|[À-ÿ]{4}|[ìùø][a-z]*[íáý]|ì[a-z]{2}"
)
WESTERN = frozenset("àáâãäåæçèéêëíîïñóôõöøúûüßÀÁÂÄÅÆÇÈÉÊÍÑÓÖØÚÜ")
CENTRAL = ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "čćđšž")  # each language's own letters
PUNCTUATION = frozenset("„“”‚‘’–—…•§°«»€±×\xa0")


def guess_code_page(data: bytes) -> str:
    """Detectors are unreliable on short or nearly English text, so they decide only when the usual pages fail."""
    western = data.decode("cp1252", errors="replace")
    accents = sum(character in WESTERN for character in western)
    beyond_ascii = len(data) - len(data.decode("ascii", errors="ignore"))
    is_other_script = beyond_ascii > max(len(data) / 3, 10)
    if not is_other_script and "\ufffd" not in western and len(GARBLED.findall(western)) <= accents // 20:
        return "cp1252"
    central = {letter for letter in set(data.decode("cp1250", errors="replace").lower()) if letter > "\x7f"}
    if any(central - PUNCTUATION <= set(letters) for letters in CENTRAL) and _is_cased_as_words(data, "cp1250"):
        return "cp1250"
    from charset_normalizer import from_bytes

    best = from_bytes(data, cp_isolation=CODE_PAGES + OTHER_SCRIPTS * is_other_script).best()
    if best is None:
        raise Refused(say("The file is not text, or its encoding cannot be told. Save it again as UTF-8 text."))
    return best.encoding


def _is_cased_as_words(data: bytes, code_page: str) -> bool:
    words = re.findall(r"[^\W\d]+", data[:100_000].decode(code_page, errors="replace"))
    return all(word.isascii() or word.isupper() or word[1:] == word[1:].lower() for word in words)
