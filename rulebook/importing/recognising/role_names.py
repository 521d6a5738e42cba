"""Whether a book is laid out by role, and which its roles are.

A wrong role hides a rule from its readers. So each name is graded by what the document shows of it, and then each
place in which names stand is judged as a whole.
"""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from enum import IntEnum
from itertools import pairwise

from rulebook.content import EVERYONE, fold
from rulebook.importing.recognising.leads import Lead
from rulebook.importing.recognising.passages import Passage
from rulebook.importing.vocabulary import MODALS, NO_ROLE, UNFINISHED, any_of, words
from rulebook.importing.wording import NOT_DOERS, OBLIGES, ends_sentence, names_a_doer, names_a_person

ARTICLES = words("articles")
SOMEBODY, THINGS = words("somebody"), words("things")
SUBJECT = re.compile(rf"(?:(?i:{any_of(ARTICLES)}) )?((?:[\w-]+ ){{0,2}}?[\w-]+) (?:{MODALS})\b")
ADDRESSED = re.compile(rf"\b(?i:{any_of(words('you'))}) (?:{MODALS}|are)\b")
DEFINES = re.compile(rf"(?i:{any_of(ARTICLES)}) (?:[\w-]+ ){{1,3}}(?:{any_of(words('defines'))})\b|[Mm]eans\b")
TOPIC_ENDINGS = tuple(words("topic_endings"))
SITUATION = ("precondition", "purpose")
LAID_OUT = 0.2  # the share of its rules that have roles, at least, in a book that is laid out by role
MOST_LOOKED_UP = 300  # a book with more names than that has titles there
THROUGHOUT = 0.9


class Grade(IntEnum):
    TOPIC = 0  # it has the form of a subject, or is an ordinary word of the text
    UNKNOWN = 1
    LIKELY = 2  # it is formed like a doer, or acts in the text
    PERSON = 3
    STATED = 4  # the document says that it is a role, or has it where a role is due


@dataclass
class Roles:
    names: dict[str, str] = field(default_factory=dict)  # folded, with the spelling that the document uses most
    places: set[str] = field(default_factory=set)
    unsure: set[str] = field(default_factory=set)  # only their position shows them
    grades: dict[str, Grade] = field(default_factory=dict)  # of every name, taken or not


def find_roles(leads: dict[Passage, Lead], passages: list[Passage]) -> Roles:
    leads = {passage: lead for passage, lead in leads.items() if lead.has_text and not is_glossary(lead)}
    if not leads:
        return Roles()
    roles = Roles(grades=_grades(leads, passages))
    clauses = sum(bool(p.number and not p.kind and (p in leads or ends_sentence(p.first_words))) for p in passages)
    by_place: dict[str, list[Lead]] = defaultdict(list)
    for passage, lead in leads.items():  # a book with serial numbers comes from converters in many layouts at once
        by_place["" if passage.is_serial and lead.place != "run-in" else lead.place].append(lead)
    uses = Counter(fold(name) for lead in leads.values() for name in lead.names)
    is_throughout = len(leads) >= clauses * THROUGHOUT
    has_roles = [lead for lead in leads.values() if _grade(lead, roles) >= Grade.LIKELY]
    is_laid_out = is_throughout or len(has_roles) >= max(2, clauses * LAID_OUT)
    is_serial = all(passage.is_serial for passage in leads)
    for place, alike in by_place.items():
        is_by_role = is_laid_out and _is_by_role(place, alike, roles, uses, is_serial and is_throughout)
        least = Grade.STATED if not is_by_role else Grade.UNKNOWN if is_throughout else Grade.LIKELY
        for lead in alike:
            if _grade(lead, roles) >= max(least, Grade.LIKELY if lead.place == "run-in" else least):
                roles.places.add(lead.place)
                roles.names |= dict.fromkeys(map(fold, lead.names), "")
    spellings = Counter(name for lead in leads.values() for name in lead.names)
    roles.names = {fold(name): name for name, _ in spellings.most_common()[::-1] if fold(name) in roles.names}
    roles.unsure = {n for n in roles.names if roles.grades[n] <= Grade.LIKELY and uses[n] == 1 and n not in NO_ROLE}
    return roles


def _grade(lead: Lead, roles: Roles) -> Grade:
    grade = min(roles.grades[fold(name)] for name in lead.names)
    return Grade.TOPIC if grade < Grade.STATED and lead.place != "cell" and obliges_another(lead) else grade


def obliges_another(lead: Lead) -> bool:
    """ "Flagman - The conductor must send one out" is about a flagman, and for the conductor."""
    found = SUBJECT.match(lead.text)
    subject, own = fold(found[1]) if found else "", fold(" ".join(lead.names))
    if not subject or own in EVERYONE or subject.split()[-1].removesuffix("s") in own:
        return False
    return subject in THINGS or names_a_person(subject)


def _is_by_role(place: str, leads: list[Lead], roles: Roles, uses: Counter[str], is_every_rule: bool) -> bool:
    """Titles stand in the same places as roles, and now and then name a person. But few of them do, and once each."""
    likely = [lead for lead in leads if _grade(lead, roles) >= Grade.LIKELY]
    recurs = any(uses[fold(name)] > 1 for lead in likely for name in lead.names)
    has_person = sum(_grade(lead, roles) >= Grade.PERSON for lead in likely) * 3 >= len(leads)
    if len(likely) * 2 < len(leads):
        return False
    if place == "line":
        return has_person and recurs
    is_column = is_every_rule and all(lead.place == "cell" for lead in leads)
    return has_person or is_column or (place != "run-in" and recurs and len(likely) * 4 > len(leads) * 3)


def _grades(leads: dict[Passage, Lead], passages: list[Passage]) -> dict[str, Grade]:
    due = _where_roles_are_due(leads, passages)
    text = "\n".join(block.text for passage in passages for block in passage.body)
    grades: dict[str, Grade] = {}
    for passage, lead in leads.items():
        is_in_role_column = (
            lead.place == "cell" and passage.piece and passage.piece.table and passage.piece.table.names_roles
        )
        for name in lead.names:
            folded = fold(name)
            grade = (
                grades[folded]
                if folded in grades
                else _grade_of_name(name, text if len(grades) < MOST_LOOKED_UP else "")
            )
            is_expected = passage in due or (passage.is_serial and ADDRESSED.search(lead.text))
            is_apart = lead.place in ("cell", "bold") or (lead.place != "run-in" and " " not in name)
            if lead.place == "stated" or is_in_role_column:
                grade = Grade.STATED
            elif is_expected and (grade >= Grade.LIKELY or (is_apart and grade > Grade.TOPIC) or lead.place == "cell"):
                grade = Grade.STATED if passage in due else Grade.PERSON if grade == Grade.LIKELY else grade
            grades[folded] = grade
    return grades


def _grade_of_name(name: str, text: str) -> Grade:
    folded = fold(name)
    if folded in EVERYONE or names_a_person(folded):
        return Grade.PERSON
    acts = name in text and re.search(rf"[^\W\d] {re.escape(name)} (?:{MODALS}) (?!(?:not )?(?:be|have)\b)", text)
    if names_a_doer(folded) or acts:
        return Grade.LIKELY
    is_ordinary = name != folded and re.search(rf" {re.escape(folded)}\b", text) if folded in text else False
    return Grade.TOPIC if folded in NOT_DOERS or name.endswith(TOPIC_ENDINGS) or is_ordinary else Grade.UNKNOWN


def _where_roles_are_due(leads: dict[Passage, Lead], passages: list[Passage]) -> set[Passage]:
    """The steps of a procedure, and the duties under a definition."""
    found, is_open = set(), False
    for passage, after in pairwise([*passages, Passage("")]):
        is_title = passage not in leads and (bool(passage.level) or not ends_sentence(passage.first_words))
        opens = passage.announced or passage.kind in SITUATION or (passage.kind and passage.is_serial)
        is_open = bool(opens) or (is_open and not is_title and not after.kind)
        if is_open and passage in leads:
            found.add(passage)
    return found


def is_glossary(lead: Lead) -> bool:
    """ "**Driver** The person who drives" is for everyone to read."""
    if lead.place == "stated" or OBLIGES.search(lead.text):
        return False
    first, *others = lead.text.split(" ", 4)[:4]
    nouns = [word.rstrip(".,") for word in others if word.islower()] if fold(first) in ARTICLES else []
    own = " ".join(lead.names).lower()
    is_somebody = any(
        word not in own and names_a_person(word)
        for word in [*nouns, *([first.lower()] if others and others[0] in UNFINISHED else [])]
    )
    return is_somebody or fold(first) in SOMEBODY or bool(DEFINES.match(lead.text))
