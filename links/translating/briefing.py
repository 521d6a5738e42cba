"""What someone has acknowledged in one language counts in the others, rule by rule, as far as they say the same."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date

from links.books import has_other_languages, library, links_of, original_id
from links.models import Link
from links.suspicion import Wording
from links.translating.differences import figures_differ
from rulebook.briefings import wordings
from rulebook.briefings.owing import Course, Courses
from rulebook.briefings.syllabus import Syllabus
from rulebook.library import Shelf

Told = wordings.Wording | None


def other_languages(shelves: Iterable[Shelf]) -> dict[int, list[Shelf]]:
    """By the id of each of these books that has any. The original comes first."""
    translated = [shelf for shelf in shelves if has_other_languages(shelf)]
    every = sorted(library().values(), key=lambda shelf: bool(original_id(shelf))) if translated else []
    return {
        shelf.book.pk: [other for other in every if _family(other) == _family(shelf) and other.book != shelf.book]
        for shelf in translated
    }


def with_other_languages(syllabus: Syllabus, others: list[tuple[Syllabus, Courses]], belief: Courses) -> Courses:
    """`belief` is what a person has been told of this book, and `others` what of the same book in other languages."""
    if not original_id(syllabus.shelf):
        for translation, told in others:
            belief = _into_original(syllabus, belief, translation.shelf, told)
        return belief
    (original, told), *siblings = others
    return _into_translation(syllabus, belief, original, with_other_languages(original, siblings, told))


def _into_original(original: Syllabus, belief: Courses, translation: Shelf, told: Courses) -> Courses:
    after, links = dict(belief), _links(translation)
    sources = {link.rule_id or 0: link.source_id for link in links}
    for link in links if told else ():
        for sign in (1, -1):  # the rule, and the order of the steps under it
            subject, read = sign * link.source_id, told.get(sign * (link.rule_id or 0))
            course = original.courses.get(subject, ())
            for day in _days(original.today, course, read) if read else ():
                (since, shown), true = _on(read or (), day), _on(course, day)[1]
                taken = _as_original(link, shown, true, sources)
                if taken and (day == original.today or _says(taken) == _says(true)):
                    _tell(after, subject, day if day > original.today else None, since, taken, true, day)
    return after


def _into_translation(translation: Syllabus, belief: Courses, original: Syllabus, told: Courses) -> Courses:
    """Whoever knows what the original says needs no translation of it, least of all one that is behind."""
    after = dict(belief)
    for link in _links(translation.shelf) if told else ():
        for sign in (1, -1):
            subject, read = sign * (link.rule_id or 0), told.get(sign * link.source_id)
            course, source = translation.courses.get(subject, ()), original.courses.get(sign * link.source_id, ())
            for day in _days(translation.today, course, ()) if read else ():
                (since, shown), true = _on(read or (), day), _on(course, day)[1]
                knows = _says(shown) == _says(_on(source, day)[1])
                if true and (knows or (shown and _is_confirmed(link, true, shown))):
                    _tell(after, subject, day if day > translation.today else None, since, true, true, day)
    return after


def _as_original(link: Link, shown: Told, true: Told, sources: Mapping[int, int]) -> Told:
    """What the original said, to judge by the translation that was shown. None if there is no telling."""
    if not shown or not true:
        return None
    if shown.is_order:
        is_same = [sources.get(step.rule_id) for step in shown.steps] == [step.rule_id for step in true.steps]
        return true if is_same else None
    own = Wording.of(shown.content)
    if own is None:
        return true if true.content.deleted else None
    meant = [pair.source for pair in link.pairs if pair.rule == own and not figures_differ(*pair)]
    content = replace(true.content, number=shown.content.number)
    if meant and Wording.of(content) not in meant:
        old = meant[-1]
        content = replace(content, title=old.title, text=old.text, roles=old.roles, deleted=False)
        if replace(content, number=true.content.number, roles=true.content.roles) == true.content:
            return None  # they differ in what cannot be put back, such as a local instruction's dates
    return replace(true, content=content) if meant else None


def _is_confirmed(link: Link, translated: wordings.Wording, original: wordings.Wording) -> bool:
    return (Wording.of(translated.content), Wording.of(original.content)) in link.pairs


def _tell(
    belief: dict[int, Course], subject: int, start: date | None, since: date, taken: Told, true: Told, day: date
) -> None:
    """Unless they know already, or what they read in this language is the newer. No `start`: as things stand."""
    own = belief.get(subject, ())
    own_since, believed = _on(own, day)
    if _says(believed) != _says(true) and own_since <= since:
        points = dict(own) | {start or own_since: taken}
        belief[subject] = tuple(sorted(points.items(), key=lambda point: point[0]))


def _links(translation: Shelf) -> list[Link]:
    return [link for link in links_of(translation) if link.kind == Link.Kind.TRANSLATES]


def _family(shelf: Shelf) -> int:
    return original_id(shelf) or shelf.book.pk


def _days(today: date, course: Course, other: Course | None) -> list[date]:
    return sorted({today, *(day for day, _ in (*course, *(other or ())) if day > today)})


def _on(course: Course, day: date) -> tuple[date, Told]:
    return next((point for point in reversed(course) if point[0] <= day), (date.min, None))


def _says(wording: Told) -> str:
    return wording.says if wording else ""
