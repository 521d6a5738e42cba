"""Reading what a provider says of a person. It knows nothing of Django."""

from collections.abc import Mapping
from typing import Any

from lineside.accounts.provider.configuration import Condition, Translation

Claims = Mapping[str, Any]
VERIFIED = ("email_verified", "xms_edov")  # the second is Entra ID's


def merged(id_token: Claims, userinfo: Claims) -> Claims:
    """The token goes first. An address counts as verified only on the word of a source that gives that address."""
    address = id_token.get("email") or userinfo.get("email")
    claims: dict[str, Any] = {}
    for source in (userinfo, id_token):
        claims |= {name: it for name, it in source.items() if name not in VERIFIED or source.get("email") == address}
    return claims | {"email": address}


def values_of(claims: Claims, name: str) -> list[str]:
    """`realm_access.roles` reaches into an object, unless a claim has that very name."""
    found: Any = claims.get(name)
    if name not in claims:
        for outer, inner in claims.items():
            if isinstance(inner, Mapping) and name.startswith(f"{outer}."):
                return values_of(inner, name.removeprefix(f"{outer}."))
    values = found if isinstance(found, list) else [found]
    return [str(it).lower() if isinstance(it, bool) else str(it) for it in values if isinstance(it, str | int)]


def text_of(claims: Claims, name: str) -> str:
    values = values_of(claims, name)
    return values[0].strip() if len(values) == 1 and values[0].replace("\xa0", " ").isprintable() else ""


def verified_address(claims: Claims) -> str:
    words = {text_of(claims, name).lower() for name in VERIFIED} - {""}
    return text_of(claims, "email") if words and words <= {"true", "1"} else ""


def name_of(claims: Claims, claim: str) -> str:
    """Nothing, if the name is only an address that its bearer may have typed in."""
    name = text_of(claims, claim)
    is_denied = any(text_of(claims, word) for word in VERIFIED) and name.lower() == text_of(claims, "email").lower()
    return "" if (claim == "email" or is_denied) and not verified_address(claims) else name


def meets(claims: Claims, condition: Condition) -> bool:
    return not condition.values.isdisjoint(values_of(claims, condition.claim))


def translated(claims: Claims, translation: Translation) -> list[str]:
    values = values_of(claims, translation.claim)
    return [ours for value, ours in translation.pairs if value in values] if translation.pairs else values


def is_withheld(claims: Claims, name: str) -> bool:
    """Entra ID only points at the groups of someone who is in very many. That is not the same as having none."""
    elsewhere = claims.get("_claim_names")
    return name not in claims and isinstance(elsewhere, Mapping) and name in elsewhere
