"""The words by which documents label their parts. Roles are not among them: each document brings its own."""

import re

from rulebook.content import fold


def _words(text: str) -> frozenset[str]:
    return frozenset(fold(word) for word in text.split("|"))


LABELS = {
    label: kind
    for kind, labels in {
        "definition": "definition|definizione|définition|definitie|definición|begriffsbestimmung",
        "precondition": "precondition|preconditions|prerequisite|precondizione|presupposto|condizione iniziale|"
        "forudsætning|voraussetzung|précondition|condition préalable|voorwaarde",
        "purpose": "purpose|scopo|finalità|formål|zweck|objectif|but|doel|propósito",
    }.items()
    for label in _words(labels)
}
STEPS_FOLLOW = _words("procedure|steps|procedura|verfahren|ablauf|procédure|fremgangsmåde")
DUTIES_FOLLOW = _words("responsibilities|responsibility|responsabilità|ansvar|verantwortlichkeiten|responsabilités")
DELETED = _words(
    "deleted|intentionally deleted|repealed|soppresso|soppressa|abrogato|abrogata|eliminato|slettet|udgået|"
    "ophævet|gestrichen|entfällt|weggefallen|aufgehoben|supprimé|abrogé|vervallen"
)
NOTES = _words("note|notes|nota|n.b.|nb|remark|hinweis|anmerkung|bemærk|remarque|opmerking")
NOT_ROLES = (NOTES | LABELS.keys()) | _words(
    "warning|caution|danger|important|example|examples|exception|exceptions|general|scope|introduction|reason|"
    "rationale|guidance|justification|requirement|attention|attenzione|avvertenza|esempio|generalità|achtung|"
    "warnung|beispiel|allgemeines|advarsel|eksempel|generelt|exemple|généralités"
)
CONTENTS = _words(
    "contents|table of contents|content|index|indice|sommario|indhold|indholdsfortegnelse|inhalt|"
    "inhaltsverzeichnis|sommaire|table des matières|inhoud|inhoudsopgave|tartalom|tartalomjegyzék|índice"
)
UNITS = re.compile(
    r"(?:(?i:km/h|km|kph|mph|m/s|mm|cm|kg|kv|hz)|bar|metres?|meters?|metri|miles?|yards?|tonnes?|seconds?|minutes?|"
    r"minuti|minuten|hours?|percent|[mtsh]|[VW](?= [a-z]| [AD]C|\Z)|kN|MHz)(?![\w-])|[%°‰]"
)
MODALS = r"must|shall|may|should|will|deve|devono|può|skal|må|muss|müssen|darf|hat|doit|peut|moet|debe"
# How these languages name whoever does a thing. Only ever one sign among others, since things end so too.
DOER = re.compile(
    r"\w{2}(?:[eo]r|eur|euse|ore|ista?|man|ant|agent|staff|crew)s?(?: (?:de|di|of|in) |\Z)|\A(?:capo|chef|agent)"
)
NOT_DOERS = _words(
    "power|weather|water|winter|summer|danger|order|number|other|matter|manner|paper|letter|chapter|marker|buffer|"
    "counter|coupler|trailer|container|barrier|trigger|timer|lever|ladder|cover|border|corner|layer|filter|heater|"
    "transfer|handover|crossover|takeover|breaker|door|floor|error|colour|color|motor|mirror|corridor|sector|sensor|"
    "indicator|detector|detonator|list|checklist|plant|after|never|under|over|further|either|whenever|however|"
    "enter|answer|consider|remember|lower|refer|offer|deliver|register|monitor|recover|gather|alter|assist|grant|"
    "restore|ignore|store|before|therefore|more|errore|motore|colore|lista"
)
NO_ROLE = _words("n/a|n.a.|none|any|nessuno|ingen|keine|aucun")
DAY = (
    r"\d{1,4}[-./–‑] ?\d{1,2}[-./–‑] ?\d{1,4}|\d{1,2}(?:st|nd|rd|th|\.|°)?[ -][^\W\d]+[.,]?[ -]\d{4}|"
    r"[^\W\d]+\.? \d{1,2}(?:st|nd|rd|th)?,? \d{4}"
)
CHANGE_BOX = re.compile(
    r"[*_]*(?:\\?\[|\()?(?i:change[ds]? (?:per|pr\.|as per)|changed? (?:on|as of|from)|"
    r"ændr(?:ing|et) (?:pr\.?|per)|modifica del|"
    rf"änderung (?:per|vom|zum)|modification du|wijziging per):?[*_]* +[*_]*(?P<date>{DAY})(?:\\?\]|\))?"
    r"[*_]*(?: ?:[*_]*\s*|\.?[*_]*\Z|(?=<br>))(?:<br>)?"
)
CAPTION = re.compile(r"(?i:fig(?:ure|ura|ur)?|tab(?:le|ella|elle|el|leau)?|picture|abb(?:ildung)?)\.? *[A-Z]?[ .]?\d")
# The commonest short words of each language: they tell the language, and that a line ends in mid-sentence.
COMMON_WORDS = {
    "en": "the of and to a an in is that for with must when if shall be by on or at from",
    "it": "il lo la di del della dei che e è per con non deve un una le nel al alla gli sono",
    "da": "og at af til er det den en et skal ikke på med som for når hvis fra",
    "de": "der die das und ist nicht mit von zu den dem des ein eine muss wenn für auf bei",
    "fr": "le la les de des du et est que pour dans une un doit pas sur au par",
    "es": "el la los las de del y que en para con una debe por se es",
    "nl": "de het een van en is niet dat op te met voor moet bij als",
    "sv": "och att av till är det den en ett ska inte på med som för när",
    "hu": "a az és hogy nem egy vagy ha kell is meg van csak akkor",
    "pl": "i w na z do nie się jest że lub przez dla oraz należy",
}
COLUMNS = {
    "number": "no|nr|num|n|#|§|id|ref|reference|rule|rule no|rule nr|rule number|rule id|clause|clause no|"
    "clause number|paragraph|numero|nummer|numéro|regelnummer|articolo",
    "kind": "type|rule type|tipo|typ|art der regel",
    "parent": "parent number|parent rule|parent no|under|padre",
    "title": "heading|rule title|titolo|titel|titre|overskrift",
    "roles": "role|role(s)|who|actor|actors|responsible|applies to|ruolo|ruoli|rolle|rollen|roller|rôle|rôles",
    "text": "rule text|wording|content|body|description|requirement|instruction|action|testo|tekst|texte|regeltext",
}
