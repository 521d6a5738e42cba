"""The units that make a number a quantity."""

from rulebook.languages.words import any_word

SYMBOLS = r"km/h|mph|m/s[²2]?|km|mm|cm|m|min|ms|s|h|kg|kN|t|kV|V|kA|mA|kW|MW|[kMG]?Hz|kPa|bar|dB|ft|°[CF]?"


def unit_pattern(*home: str, end: str = r"(?![\w/])") -> str:
    """`home` are the languages that the text is in, if that is known."""
    return rf"(?:[%‰]|(?i:{any_word('quantities.units', 'quantities.counted', home=home)}|{SYMBOLS}){end})"
