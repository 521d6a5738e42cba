"""The rule editor. Opening it and saving from it never read the whole book."""

from typing import Any, Literal
from urllib.parse import urlencode

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from rulebook.access import closed_books
from rulebook.branches.wording import decision_wording
from rulebook.content import Content, fold
from rulebook.editing import rules
from rulebook.editing.clashes import clash_of
from rulebook.editing.coming import coming_change
from rulebook.editing.conflicts import conflict_of
from rulebook.editing.numbering import likely_kind, next_number
from rulebook.editing.places import Place, children, one_step
from rulebook.editing.versions import published_versions, version_in
from rulebook.editions import outline_of
from rulebook.languages.saying import say
from rulebook.models import Book, Edition, RuleVersion
from rulebook.refusals import Refused
from rulebook.timeline import difference_between
from rulebook.views.authoring.answering import place_in
from rulebook.views.authoring.fields import RuleForm
from rulebook.views.authoring.overtaken import shown_clash
from rulebook.views.authoring.unsaved import keeps_typing
from rulebook.views.opening import open_draft, posted, whole_number

Where = Literal["before", "after", "under"]
PLACES: tuple[Where, ...] = ("before", "after", "under")
MOVED = {
    "before": gettext_lazy("The rule now stands before %(name)s."),
    "after": gettext_lazy("The rule now stands after %(name)s."),
    "under": gettext_lazy("The rule now stands last under %(name)s."),
}


@keeps_typing
def add_rule(request: HttpRequest, edition_id: int) -> HttpResponse:
    draft = open_draft(request, edition_id, "rulebook.write_edition")
    place = place_in(request.GET)
    anchor = _open_version(draft, place.rule_id) if place.rule_id else None
    suggested = Content(next_number(draft, place), likely_kind(draft, place))
    form = _among_own_books(request, RuleForm(posted(request), draft.book, suggested))
    context: dict[str, Any] = {"draft": draft, "form": form, "anchor": anchor, "where": place.where}
    context["storage_key"] = f"{request.user.pk}:{draft.pk}:{place.where}:{place.rule_id}"
    if form.is_valid():
        data = form.cleaned_data
        try:
            rule_id = rules.add_rule(
                draft, form.content(), place, by=request.user, reason=data["reason"], reuse_number=data["reuse_number"]
            )
        except Refused as refusal:
            _explain(refusal, form, context)
        else:
            messages.success(request, _("The rule is added."))
            return _back_to_editor(draft, rule_id, context["storage_key"])
    return _editor_page(request, context)


@keeps_typing
def edit_rule(request: HttpRequest, edition_id: int, rule_id: int) -> HttpResponse:
    draft = open_draft(request, edition_id, "rulebook.write_edition")
    version = _open_version(draft, rule_id)
    form = _among_own_books(request, RuleForm(posted(request), draft.book, version.content, version.token))
    context: dict[str, Any] = {"draft": draft, "form": form, "version": version}
    context["storage_key"] = f"{request.user.pk}:{draft.pk}:{rule_id}"
    if form.is_valid():
        choices = {name: form.cleaned_data[name] for name in ("reason", "reuse_number")}
        content, seen = _with_theirs(form, version)
        try:
            changed = rules.save_rule(draft, rule_id, content, by=request.user, seen=seen, **choices)
        except Refused as refusal:
            _explain(refusal, form, context)
        else:
            messages.success(request, _("Saved.") if changed else _("Nothing was changed."))
            return _back_to_editor(draft, rule_id, context["storage_key"])
    context["coming"] = not draft.is_published and coming_change(draft.book, rule_id, draft)
    context["threads"] = draft.comments.filter(rule_id=rule_id, thread=None)
    context["parent"] = version.parent_id and version_in(draft, version.parent_id)
    context["has_children"] = version.deleted and bool(children(draft, [rule_id]))
    if version.edition_id == draft.pk and not draft.is_published:
        published = published_versions([rule_id], draft).get(rule_id)
        context["conflict"] = conflict_of(version, published)
        context["difference"] = published and difference_between(draft.book, published, version)
    return _editor_page(request, context)


@require_POST
def move_rule(request: HttpRequest, edition_id: int, rule_id: int) -> HttpResponse:
    draft, typed = open_draft(request, edition_id, "rulebook.write_edition"), request.POST
    try:
        if step := typed.get("step"):
            place = one_step(draft, rule_id, "up" if step == "up" else "down")
        else:
            where: Where = next((w for w in PLACES if w == typed.get("where")), "after")
            place = Place(where, _named_rule_id(draft, typed.get("anchor", "").strip()))
        rules.move_rule(draft, rule_id, place, by=request.user, reason=typed.get("reason", ""))
        anchor = _open_version(draft, place.rule_id or 0)
        messages.success(request, MOVED[place.where] % {"name": anchor.content.name})
    except Refused as refusal:
        messages.error(request, str(refusal))
    return redirect("edit_rule", draft.pk, rule_id)


@require_POST
def delete_rule(request: HttpRequest, edition_id: int, rule_id: int) -> HttpResponse:
    draft = open_draft(request, edition_id, "rulebook.write_edition")
    rules.delete_rule(draft, rule_id, by=request.user, reason=request.POST.get("reason", ""))
    messages.success(request, _("The rule is deleted. Its text stays in its history."))
    return redirect("edit_rule", draft.pk, rule_id) if version_in(draft, rule_id) else redirect("history", rule_id)


@require_POST
def restore_rule(request: HttpRequest, edition_id: int, rule_id: int) -> HttpResponse:
    draft = open_draft(request, edition_id, "rulebook.write_edition")
    if "whole" in request.POST:
        rules.restore_with_descendants(draft, rule_id, by=request.user)
    else:
        rules.restore_rule(draft, rule_id, by=request.user, history_id=whole_number(request.POST.get("save")))
    messages.success(request, _("The rule is restored."))
    return redirect("edit_rule", draft.pk, rule_id)


def _among_own_books(request: HttpRequest, form: RuleForm) -> RuleForm:
    """A local instruction can supplement only a book that its author may read."""
    field: Any = form.fields["local_book"]
    closed = set(Book.objects.filter(pk__in=closed_books(request.user)).values_list("code", flat=True))
    field.choices = [each for each in field.choices if each[0] not in closed - {form.initial["local_book"]}]
    return form


def _editor_page(request: HttpRequest, context: dict[str, Any]) -> HttpResponse:
    _among_own_books(request, context["form"])
    language = context["draft"].book.language
    context |= {"language": language, "decides": bool(decision_wording(language))}
    return render(request, "rulebook/authoring/editor.html", context, status=400 if context["form"].errors else 200)


def _open_version(draft: Edition, rule_id: int) -> RuleVersion:
    if version := version_in(draft, rule_id):
        return version
    raise Http404(_("That rule is not in %(draft)s.") % {"draft": draft})


def _named_rule_id(draft: Edition, name: str) -> int:
    """By its number, or by its title, since many books leave their headings unnumbered."""
    if not name:
        raise Refused(say("Write the number or the title of the rule that it should stand by."))
    outline = outline_of(draft)
    if entry := outline.find(name):
        return entry.rule_id
    titled = [entry for entry in outline if fold(entry.content.title) == fold(name) and not entry.content.deleted]
    if len(titled) > 1:
        raise Refused(
            say("Several rules have the title “%(name)s”. Name a numbered rule there instead.", name=name[:60])
        )
    if not titled:
        raise Refused(
            say("Edition %(edition)s has no rule with the number or title “%(name)s”.", edition=draft, name=name[:60])
        )
    return titled[0].rule_id


def _explain(refusal: Refused, form: RuleForm, context: dict[str, Any]) -> None:
    context["number_is_taken"] = isinstance(refusal, rules.NumberTaken)
    if isinstance(refusal, rules.ChangedMeanwhile):
        seen, _, first_seen = form.cleaned_data["seen"].partition(":")
        started_from = seen if form.cleaned_data["is_merged"] else first_seen or seen
        clash, book = clash_of(refusal.current, form.content(), started_from), context["draft"].book
        context |= shown_clash(clash, book)
        context["seen"] = f"{clash.theirs.token}:{clash.base.token if clash.base else ''}"
        context["form"] = form = form.merged(book, clash.merged, clash.theirs.content)
    form.add_error(None, str(refusal))


def _with_theirs(form: RuleForm, current: RuleVersion) -> tuple[Content, str]:
    """What to save, and the token that it started from.

    After a refusal, `seen` names the other's save and then the one that both started from. The refused page's own
    fields hold both changes; any other sender's are merged here, so that a second save never undoes the other's.
    """
    seen, _, first_seen = form.cleaned_data["seen"].partition(":")
    if first_seen and seen == current.token and not form.cleaned_data["is_merged"]:
        return clash_of(current, form.content(), first_seen).merged, seen
    return form.content(), seen


def _back_to_editor(draft: Edition, rule_id: int, storage_key: str) -> HttpResponse:
    """`saved` tells the page's script that it may forget the copy of the typing that it kept."""
    return redirect(f"{reverse('edit_rule', args=[draft.pk, rule_id])}?{urlencode({'saved': storage_key})}")
