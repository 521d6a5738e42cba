"""The `lineside` command."""

import atexit
import gc
import os
import sys
from io import TextIOWrapper
from pathlib import Path

from lineside import environment
from rulebook.refusals import Refused

OWN_APPS = ("lineside", "links", "procedures", "forms", "rulebook")
BORROWED = {
    "changepassword": "Sets an account's password.",
    "check": "Checks the settings; with --deploy, for a site behind a TLS proxy.",
}
HELP: tuple[list[str], ...] = ([], ["-h"], ["--help"], ["help"])
NEEDS_UNIX = (
    "Lineside does not run on Windows itself: this Python has no fcntl. "
    "Install WSL (`wsl --install`), and install and run Lineside inside it."
)


def main() -> None:
    # Modules and books are many long-lived objects, which the collector would scan over and over, and again at exit.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "lineside.settings")
    from django.core.management import execute_from_command_line

    if isinstance(sys.stdout, TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # an export is UTF-8 under cron and in any locale too
    arguments = sys.argv[1:]
    environment.with_allauth = arguments not in HELP and _needs_allauth(arguments[0])
    if not environment.has_fcntl():
        if arguments[:1] in (["serve"], ["work"]):
            sys.exit(NEEDS_UNIX)
        print(NEEDS_UNIX, file=sys.stderr)
    if arguments in HELP:
        print(overview())
    elif arguments in (["--version"], ["version"]):
        from importlib.metadata import version

        print("Lineside", version("lineside"))
    else:
        try:
            execute_from_command_line(["lineside", *arguments])
        except KeyboardInterrupt:
            sys.exit(130)
        except Refused as refusal:  # while a command was still loading
            sys.exit(f"CommandError: {refusal}")


def _needs_allauth(command: str) -> bool:
    """Loading it adds a quarter to the start. Work on books signs nobody in, and copies or migrates no table."""
    files = (Path(__file__).parents[1] / app / "management" / "commands" / f"{command}.py" for app in OWN_APPS[1:])
    return command not in ("add_user", "changepassword", "verify") and not any(map(os.path.isfile, files))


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
