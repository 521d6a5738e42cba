"""The sentences of a notice, in each language. `grammar` reads them back."""

from dataclasses import dataclass

from rulebook.content import KINDS, SYMBOLS


@dataclass(frozen=True)
class Phrasing:
    code: str
    quotes: str
    ordinals: tuple[str, ...]
    last: str
    last_but_one: str
    values: dict[str, str]  # kinds and symbols
    # {rule} is a rule's name with its article; {to_rule}, after "a"; {o} ends a participle that agrees with it.
    sentences: dict[str, str]


ENGLISH = Phrasing(
    "en",
    "“”",
    (
        *("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"),
        *("eleventh", "twelfth", "thirteenth", "fourteenth", "fifteenth"),
    ),
    "last",
    "penultimate",
    {value: value for value in (*KINDS, *SYMBOLS)},
    {
        "heading": "Amendment notice",
        "draft": "Draft amendment notice: not in force",
        "subject": "Amendments to {title}",
        "editions": "Edition {new} amends edition {old}.",
        "valid_from": "The amendments apply from {date}.",
        "convention": "Rules and paragraphs are named as they stood before this notice.",
        "lists": "A list counts with the paragraph that introduces it.",
        "nothing": "There are no amendments.",
        "rule": "rule {name}",
        "new rule": "the new rule {name}",
        "new rule of item": "the new rule of item {name}",
        "a new rule": "a new rule",
        "paragraph": "the {ordinal} paragraph",
        "text": "the text",
        "amended once": "{rule} is amended as follows:",
        "amended": "{rule} is amended as follows:",
        "deleted": "{rule} is deleted.",
        "restored": "{rule}, which was deleted, is restored as follows:",
        "inserted": "{place}, {rule} is inserted:",
        "moved": "it is moved to stand {place}.",
        "after": "after {rule}",
        "under": "first under {rule}",
        "first": "first in the book",
        "part replaced": "{part} is replaced by the following:",
        "part deleted": "{part} is deleted.",
        "one after": "after {part}, the following paragraph is inserted:",
        "several after": "after {part}, the following paragraphs are inserted:",
        "one at start": "at the beginning, the following paragraph is inserted:",
        "several at start": "at the beginning, the following paragraphs are inserted:",
        "reads": "the text reads as follows:",
        "number": "the number",
        "title": "the title",
        "kind": "the kind",
        "symbol": "the symbol",
        "roles": "the list of roles",
        "is": "{part} is {value}.",
        "becomes": "{part} becomes {value}.",
        "local": "it is a local instruction to rule {number} of {book}, from {starts_on}{until}{within}.",
        "until": " to {date}",
        "within": ", in {areas}",
        "not local": "it is no longer a local instruction.",
    },
)

ITALIAN = Phrasing(
    "it",
    "«»",
    (
        *("primo", "secondo", "terzo", "quarto", "quinto", "sesto", "settimo", "ottavo", "nono", "decimo"),
        *("undicesimo", "dodicesimo", "tredicesimo", "quattordicesimo", "quindicesimo"),
    ),
    "ultimo",
    "penultimo",
    {
        "heading": "intestazione",
        "definition": "definizione",
        "responsibility": "responsabilità",
        "procedure": "procedura",
        "precondition": "precondizione",
        "purpose": "scopo",
        "step": "passo",
        "clause": "disposizione",
        "note": "nota",
        "system": "sistema",
    },
    {
        "heading": "Avviso di modifica",
        "draft": "Bozza di avviso di modifica: non in vigore",
        "subject": "Modifiche a {title}",
        "editions": "L'edizione {new} modifica l'edizione {old}.",
        "valid_from": "Le modifiche si applicano dal {date}.",
        "convention": "Regole e capoversi sono indicati come figuravano prima del presente avviso.",
        "lists": "Un elenco fa parte del capoverso che lo introduce.",
        "nothing": "Non vi sono modifiche.",
        "rule": "la regola {name}",
        "new rule": "la nuova regola {name}",
        "new rule of item": "la nuova regola di cui al punto {name}",
        "a new rule": "una nuova regola",
        "paragraph": "il {ordinal} capoverso",
        "text": "il testo",
        "amended once": "{to_rule} è apportata la seguente modifica:",
        "amended": "{to_rule} sono apportate le seguenti modifiche:",
        "deleted": "{rule} è soppress{o}.",
        "restored": "{rule}, già soppress{o}, è così ripristinat{o}:",
        "inserted": "{place}, è inserita {rule}:",
        "moved": "la nuova collocazione è {place}.",
        "after": "dopo {rule}",
        "under": "al primo posto sotto {rule}",
        "first": "al primo posto del libro",
        "part replaced": "{part} è così sostituito:",
        "part deleted": "{part} è soppresso.",
        "one after": "dopo {part} è inserito il seguente capoverso:",
        "several after": "dopo {part} sono inseriti i seguenti capoversi:",
        "one at start": "all'inizio è inserito il seguente capoverso:",
        "several at start": "all'inizio sono inseriti i seguenti capoversi:",
        "reads": "il testo è il seguente:",
        "number": "il numero",
        "title": "il titolo",
        "kind": "il tipo",
        "symbol": "il simbolo",
        "roles": "l'elenco dei ruoli",
        "is": "{part} è {value}.",
        "becomes": "{part} diventa {value}.",
        "local": "è un'istruzione locale alla regola {number} di {book}, dal {starts_on}{until}{within}.",
        "until": " al {date}",
        "within": ", in {areas}",
        "not local": "non è più un'istruzione locale.",
    },
)

PHRASINGS = (ENGLISH, ITALIAN)
PROPERTIES = ("number", "kind", "title", "roles", "symbol")


def phrasing_for(language: str) -> Phrasing:
    return ITALIAN if language.lower().split("-")[0] == "it" else ENGLISH
