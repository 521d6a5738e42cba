"""Plans an import so that it undoes nothing that was changed in the book after the file was exported."""

from collections.abc import Mapping
from dataclasses import replace

from django.utils import translation

from rulebook.comparison import compare_outlines
from rulebook.content import ChangeMark, tidy_text
from rulebook.editing.versions import BATCH, version_in
from rulebook.editions import layers_of, outline_of
from rulebook.importing.blocks import Remark
from rulebook.importing.manuscript import Manuscript
from rulebook.importing.origins.fingerprints import Fingerprint, fingerprint_of
from rulebook.importing.origins.replaying import State, outline_from
from rulebook.importing.origins.three_way import rebased
from rulebook.importing.origins.tracing import Tracer
from rulebook.importing.planning import Clash, Plan, plan_import
from rulebook.languages.figures import grouped
from rulebook.languages.retelling import joined
from rulebook.languages.saying import later, say
from rulebook.library import shelf_of
from rulebook.models import Edition, RuleVersion
from rulebook.outline import Outline
from rulebook.refusals import Refused

NAMED = 12
# Translators: the parts of a rule that both a file and the book may have changed
PART_NAMES = {
    "number": later("number"),
    "kind": later("kind"),
    "title": later("title"),
    "text": later("text"),
    "roles": later("roles"),
    "symbol": later("symbol"),
    "deleted": later("deletion"),
    "local": later("areas or dates"),
    "place": later("place"),
}


def plan_against(manuscript: Manuscript, base: Edition | None, code: str, spellings: Mapping[str, str]) -> Plan:
    """One of our exports is merged three ways. Any other file says what the book is to be."""
    if base is None:
        return plan_import(manuscript, Outline([]), code, spellings)
    now, fingerprint = outline_of(base), Fingerprint.read(manuscript.fingerprint)
    if manuscript.amends or (fingerprint and fingerprint == fingerprint_of(now, base.label)):
        return _described(plan_import(manuscript, now, code, spellings), base, is_export=not manuscript.amends)
    tracer = Tracer(manuscript, base.book)
    exact = fingerprint and tracer.exact(fingerprint)
    origins = [exact] if exact else tracer.likely(fingerprint)
    plans = [_plan_from(origin, tracer, base, spellings) for origin in origins]
    plan = _agreed(*plans) if plans else plan_import(manuscript, now, code, spellings)
    if plans:
        _settle_clashes(plan, base, origins[0].label)
    if not exact:
        plan.remarks += _reversions(plan, base)
    return _described(plan, base, is_export=bool(origins))


def refuse_to_publish_clashes(plan: Plan) -> None:
    if plan.clashes or plan.misfits:
        names = _listed([clash.edit.content.name for clash in plan.clashes])
        both = (
            say("The file and the book have both changed %(names)s since the file was exported.", names=names)
            if names
            else ""
        )
        advice = say("Nothing was saved. Import it without --publish, and settle that in the draft.")
        raise Refused(joined([both, *plan.misfits[:NAMED], advice]))


def record_clashes(plan: Plan, draft: Edition) -> None:
    """After the plan is written. A version that starts from what the file started from is an ordinary conflict."""
    for clash in plan.clashes:
        rule_id, content = clash.edit.rule_id, clash.edit.content
        if clash.base:
            draft.versions.filter(rule_id=rule_id).update(base=clash.base)
            continue
        head = " · ".join(filter(None, [content.number, content.title, ", ".join(content.roles)]))
        with translation.override(
            draft.book.language
        ):  # a comment is stored as its words, for all of the book's authors
            both = say(
                "An imported file changed this rule too (%(parts)s), and the draft’s version was kept.",
                parts=_parts(clash),
            )
            said = (
                say("The file deletes it.")
                if content.deleted
                else joined([say("The file has:"), f"{head}\n{content.text}"], "\n")
            )
        draft.comments.get_or_create(rule_id=rule_id, by=None, text=f"{both} {said}")


def _plan_from(origin: State, tracer: Tracer, base: Edition, spellings: Mapping[str, str]) -> Plan:
    """An edition that `base` does not build on, a rival draft say, is merged from where the two parted."""
    now, book = outline_of(base), base.book
    shelf = shelf_of(book)
    top = base if base.is_published else shelf.before(base)
    # While nothing is published, each draft is a copy of the one before.
    layers = {base.pk, *(edition.pk for edition in shelf.editions[: top.sequence])} if top else {origin.edition_id}
    steps = [
        step
        for step in origin.steps[: origin.count]
        if all(said.row["edition_id"] in layers for said in step.rules.values() if said)
    ]
    rules = replace(origin, steps=steps).rules()
    then = outline_from(rules, tracer.keys)
    # The "Change per" dates that an export shows for its own edition are no news, even if it has been dated anew.
    dates = Edition.history.filter(id=origin.edition_id, valid_from__isnull=False).values_list("valid_from", flat=True)
    own_marks = tuple(map(ChangeMark, set(dates)))
    for entry in then:
        entry.changes = own_marks + (now.by_id[entry.rule_id].changes if entry.rule_id in now.by_id else ())
    in_file = plan_import(replace(tracer.manuscript, exported_from=book.code), then, book.code, spellings)
    plan = rebased(in_file, now)
    plan.clashes = [
        replace(clash, base=said.state) if (said := rules.get(clash.edit.rule_id)) else clash for clash in plan.clashes
    ]
    if len(steps) < origin.count:
        message = say(
            "It was exported from %(label)s, which %(base)s does not build on, and brings its changes too.",
            label=origin.label,
            base=base,
        )
        plan.remarks.append(Remark("info", "the file", message))
    clashing = {clash.edit.rule_id for clash in plan.clashes}
    if kept := [c.entry.content.name for c in compare_outlines(then, now) if c.entry.rule_id not in clashing]:
        message = say(
            "It was exported from edition %(label)s, and the book has changed since. "
            "These later changes are kept, although the file does not have them.",
            label=origin.label,
        )
        plan.remarks.append(Remark("warning", "the file", message, _listed(kept, 200)))
    return plan


def _agreed(earlier: Plan, later: Plan | None = None) -> Plan:
    """Where the file may come from either of two states, and that matters to a rule, someone must choose."""
    if later:
        mine = {edit.rule_id: edit for edit in earlier.edits}
        clashing = {clash.edit.rule_id for clash in earlier.clashes}
        for edit in later.edits:
            entry = earlier.old.by_id.get(edit.rule_id)
            if entry and edit.rule_id not in clashing and edit.content != mine.get(edit.rule_id, entry).content:
                mine[edit.rule_id] = edit
                earlier.clashes.append(Clash(edit, ()))
        return replace(earlier, edits=list(mine.values()))
    return earlier


def _settle_clashes(plan: Plan, base: Edition, label: str) -> None:
    """A conflict is between a draft and what is published. What an author wrote in the draft itself stays."""
    own = set() if base.is_published else set(base.versions.values_list("rule_id", flat=True))
    versions = {clash.edit.rule_id: version_in(base, clash.edit.rule_id) for clash in plan.clashes}
    places = {rule_id: rule.place for rule, rule_id in plan.ids.items()}
    for at, clash in enumerate(plan.clashes):
        rule_id = clash.edit.rule_id
        published = versions[rule_id]
        if rule_id in own or published is None or clash.base == published.state:
            plan.clashes[at] = replace(clash, base=None)
            outcome = say("The draft keeps its own version, and gets the file's as a comment.")
        else:
            unwritten = published.state | {"title": "", "text": "", "deleted": not (published.title or published.text)}
            plan.clashes[at] = replace(clash, base=clash.base or unwritten)
            outcome = say("The draft has it as a conflict, for an author to settle.")
        both = say(
            "The book has changed this rule too since the file was exported from edition %(label)s.", label=label
        )
        message = joined([both, outcome])
        source = joined([clash.edit.content.name, _parts(clash)], ": ")
        plan.remarks.append(Remark("warning", places.get(rule_id, "the file"), message, source))
    staying = {clash.edit.rule_id for clash in plan.clashes if clash.base is None}
    plan.edits = [edit for edit in plan.edits if edit.rule_id not in staying]
    plan.missing = [entry for entry in plan.missing if entry.rule_id not in staying]
    plan.remarks += [Remark("warning", "the file", misfit) for misfit in plan.misfits]
    vars(plan).pop("outline", None)


def _reversions(plan: Plan, base: Edition) -> list[Remark]:
    """A file that does not surely know its edition may just be an old one."""
    clashing = {clash.edit.rule_id for clash in plan.clashes}
    edits = {e.rule_id: e for e in plan.edits if e.rule_id in plan.old.by_id and e.rule_id not in clashing}
    ids, undone = list(edits), {}
    for start in range(0, len(ids), BATCH):
        for version in RuleVersion.objects.filter(layers_of(base), rule_id__in=ids[start : start + BATCH]):
            new, now, then = edits[version.rule_id].content, plan.old.by_id[version.rule_id].content, version.content
            if not new.deleted and any(
                getattr(then, name) == getattr(new, name) != getattr(now, name) for name in ("text", "title", "roles")
            ):
                undone[version.rule_id] = new
    message = say("This puts back what the rule said before a later change. Check that the file is not an old one.")
    return [
        Remark("warning", rule.place, message, f"{undone[i].name}: {undone[i].text[:200]}")
        for rule, i in plan.ids.items()
        if i in undone
    ]


def _described(plan: Plan, base: Edition, is_export: bool) -> Plan:
    """An old edition's summary is not the new one's, nor is a date that the book has moved on from."""
    earlier = Edition.history.filter(book_id=base.book_id)
    published = base.book.editions.filter(sequence__isnull=False)
    summaries = {
        *published.values_list("summary", flat=True),
        *earlier.filter(id=base.pk).values_list("summary", flat=True),
    }
    if is_export:
        summaries.update(earlier.filter(id__in=published.values("pk")).values_list("summary", flat=True))
    if tidy_text(plan.summary).strip() in summaries:
        plan.summary = ""
    if is_export and plan.valid_from != base.valid_from and earlier.filter(valid_from=plan.valid_from).exists():
        is_passed = base.valid_from and plan.valid_from and plan.valid_from < base.valid_from
        plan.valid_from = None if is_passed or not base.is_published else plan.valid_from
    return plan


def _parts(clash: Clash) -> str:
    names = (say(PART_NAMES.get(name, name)) for name in clash.parts)
    return joined(names, ", ") or say("the file does not show which came later")


def _listed(names: list[str], most: int = NAMED) -> str:
    listed = joined(names[:most], ", ")
    return (
        say("%(names)s and %(count)s more", names=listed, count=grouped(len(names) - most)) if names[most:] else listed
    )
