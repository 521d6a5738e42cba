"""The operator's settings for an OpenID Connect provider, read from the environment."""

from contextlib import suppress
from typing import NamedTuple
from urllib.parse import urlsplit

from lineside import environment as env

PREFIX = "LINESIDE_OIDC_"
KINDS = ("groups", "roles", "areas")
LOOPBACK = ("localhost", "127.0.0.1", "::1")


class Translation(NamedTuple):
    """From the values of a claim to names here. With no pairs, the values are the names."""

    claim: str
    pairs: tuple[tuple[str, str], ...]


class Condition(NamedTuple):
    """Met when the claim has one of the values."""

    claim: str
    values: frozenset[str]


class Provider(NamedTuple):
    name: str
    issuer: str
    client_id: str
    scopes: tuple[str, ...]
    username_claim: str
    join: str
    makes_accounts: bool
    admits: Condition | None
    second_factor: Condition | None
    translations: dict[str, Translation]  # by kind


def read_provider() -> Provider | None:
    """The client's secret is a setting of its own, which Django knows to hide."""
    if not _text("ISSUER"):
        if _text("CLIENT_ID"):
            raise SystemExit(f"{PREFIX}CLIENT_ID needs {PREFIX}ISSUER too.")
        return None
    issuer = _text("ISSUER").removesuffix("/.well-known/openid-configuration").rstrip("/")
    if not is_protected(issuer):
        raise SystemExit(f"{PREFIX}ISSUER must be an https:// address, not “{issuer}”.")
    for name in (f"{PREFIX}CLIENT_ID", f"{PREFIX}CLIENT_SECRET", "LINESIDE_URL"):
        if not env.text(name):
            raise SystemExit(f"{PREFIX}ISSUER needs {name} too.")
    return Provider(
        name=_text("NAME") or str(urlsplit(issuer).hostname),
        issuer=issuer,
        client_id=_text("CLIENT_ID"),
        scopes=("openid", *(_text("SCOPES") or "profile email").replace(",", " ").split()),
        username_claim=_text("USERNAME_CLAIM") or "preferred_username",
        join=env.choice(f"{PREFIX}JOIN", "never", "username", "verified-email"),
        makes_accounts=env.flag(f"{PREFIX}NEW_ACCOUNTS"),
        admits=_condition("ADMIT"),
        second_factor=_condition("SECOND_FACTOR"),
        translations={kind: found for kind in KINDS if (found := _translation(kind.upper()))},
    )


def is_protected(address: str) -> bool:
    with suppress(ValueError):
        parts = urlsplit(address)
        return bool(parts.hostname) and parts.scheme in ("https", "http" if parts.hostname in LOOPBACK else "https")
    return False


def _text(name: str) -> str:
    return env.text(PREFIX + name)


def _entries(name: str) -> list[str]:
    return [entry.strip() for entry in _text(name).split(";") if entry.strip()]


def _condition(name: str) -> Condition | None:
    if not _text(name):
        return None
    claim, _, values = (part.strip() for part in _text(name).partition("="))
    wanted = frozenset(filter(None, map(str.strip, values.split(";"))))
    if not claim or not wanted:
        raise SystemExit(f"{PREFIX}{name} must look like CLAIM=VALUE, or CLAIM=VALUE;VALUE, not “{_text(name)}”.")
    return Condition(claim, wanted)


def _translation(name: str) -> Translation | None:
    pairs = []
    for entry in _entries(name):
        value, _, ours = (part.strip() for part in entry.rpartition("="))  # a directory's names hold "=" themselves
        if not value or not ours:
            raise SystemExit(f"{PREFIX}{name} must look like VALUE=NAME;VALUE=NAME, and “{entry}” does not.")
        pairs.append((value, ours))
    claim = _text(f"{name}_CLAIM")
    if name == "GROUPS" and claim and not pairs:  # or a group that happens to be called "administrator" would be one
        raise SystemExit(f"{PREFIX}GROUPS_CLAIM needs {PREFIX}GROUPS too: which of its values gives which group.")
    return Translation(claim or "groups", tuple(pairs)) if claim or pairs else None
