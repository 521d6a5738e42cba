"""Whether the reader reads English, for plain modules. Where Django is not set up, they do."""

import sys


def reads_english() -> bool:
    django = sys.modules.get("django.utils.translation.trans_real")
    return django is None or bool((django.get_language() or "en").startswith("en"))
