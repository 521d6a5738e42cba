"""What could be a number or a bullet at the start of a line. Which of them are rules is decided later."""

import re

from rulebook.importing.rule_numbers import split_number
from rulebook.text.blocks import MARKER as ITEM_LABEL

LONGEST_NUMBER = 40
BULLETS = "•◦▪▫■□●○‣⁃∙·➢❑"
MARKER = re.compile(rf"(?:[{BULLETS}] ?|[-–—*] |(?P<label>{ITEM_LABEL.pattern}) )(?=\S)")
SPACED_NUMBER = re.compile(r"[A-Z]{1,3} \d{1,3}(?:\.\d{1,3})*[a-z]?(?= |\Z)")
LIST_LABEL = re.compile(r"\d[\d.]*\.|[IVX]+\.|\(?\w{1,3}\)")
LONG_NUMBER = re.compile(r"(?:[A-Z]{1,4}[ .-]?)?\d{1,4}(?:\.\d{1,4})+\.?")
RUN_TOGETHER = re.compile(r"(?:[A-Z]{1,4}[ .-]?)?\d{1,4}(?:\.\d{1,4}){2,}\.?(?=[A-ZÀ-Þ][a-zß-ÿA-Z]|[“\"„«\[]\w)")


def is_number(words: str) -> bool:
    """With nothing after it."""
    if len(words) > LONGEST_NUMBER:
        return False
    number = split_number(words)
    return bool((number and not number.rest) or SPACED_NUMBER.fullmatch(words))


def opens_with_number(words: str) -> bool:
    return bool(split_number(words) or SPACED_NUMBER.match(words))
