"""The `lineside` command."""

import atexit
import gc
import os
import sys
from io import TextIOWrapper

OWN_APPS = ("lineside", "links", "procedures", "forms", "rulebook")
BORROWED = {
    "changepassword": "Sets an account's password.",
    "check": "Checks the settings; with --deploy, for a site behind a TLS proxy.",
}


def main() -> None:
    # Modules and books are many long-lived objects, which the collector would scan over and over, and again at exit.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "lineside.settings")
    from django.core.management import execute_from_command_line

    if isinstance(sys.stdout, TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # an export is UTF-8 under cron and in any locale too
    arguments = sys.argv[1:]
    if arguments in ([], ["-h"], ["--help"], ["help"]):
        print(overview())
    elif arguments in (["--version"], ["version"]):
        from importlib.metadata import version

        print("Lineside", version("lineside"))
    else:
        try:
            execute_from_command_line(["lineside", *arguments])
        except KeyboardInterrupt:
            sys.exit(130)


def overview() -> str:
    """Our own commands, without the dozens that Django and its apps add."""
    import django
    from django.core.management import get_commands, load_command_class

    django.setup()
    own = {name: load_command_class(app, name).help for name, app in get_commands().items() if app in OWN_APPS}
    summaries = {name: text.split(". ")[0].rstrip(".") for name, text in (own | BORROWED).items()}
    width = max(map(len, summaries))
    lines = [f"  {name:{width}}  {summaries[name]}" for name in sorted(summaries)]
    return "\n".join(["usage: lineside COMMAND [options]", "", *lines, "", "`lineside COMMAND --help` tells more."])
