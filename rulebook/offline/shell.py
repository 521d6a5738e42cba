"""The empty page, and its files, in which a device shows what it has stored.

The files are served again under an address with their version in it, so a device always has one consistent set.
"""

import re
from functools import cache
from pathlib import Path
from posixpath import dirname, join, normpath

from django.conf import settings
from django.contrib.staticfiles import finders
from django.template.loader import render_to_string
from django.urls import reverse

from rulebook.digests import digest_of
from rulebook.house_style.header import kept_css_address

TEMPLATE = "rulebook/offline/shell.html"
NEEDED_FILE = re.compile(r"""(?:url\(|@import |from |import\()["']?([\w./-]+\.(?:css|js|otf|woff2|svg))""")


@cache
def shell_files() -> dict[str, Path]:
    """The static files that the shell names, and those that they name in turn."""
    names = re.findall(f'(?:href|src)="{settings.STATIC_URL}([^"]+)"', render_to_string(TEMPLATE))
    files: dict[str, Path] = {}
    for name in names:
        if name not in files and (found := finders.find(name)):
            files[name] = Path(found)
            if name.endswith((".css", ".js")):
                needed = NEEDED_FILE.findall(files[name].read_text(encoding="utf-8"))
                names += [normpath(join(dirname(name), other)) for other in needed]
    return files


@cache
def shell_version() -> str:
    return digest_of({name: path.read_bytes() for name, path in shell_files().items()})[:12]


def shell() -> dict[str, object]:
    folder = reverse("offline_file", args=[shell_version(), "x"]).removesuffix("x")
    house_css = kept_css_address()
    html = render_to_string(TEMPLATE, {"house_css": house_css}).replace(f'="{settings.STATIC_URL}', f'="{folder}')
    return {"html": html, "files": [*(folder + name for name in shell_files()), house_css]}
