"""From draft to approved: sending for review, comments, requested changes and approval."""

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from rulebook.access import Actor, may, require, require_account
from rulebook.checks.book import Finding, check_edition
from rulebook.editing.drafts import checked_note, lock_draft
from rulebook.editing.versions import version_in
from rulebook.history import save_with_history
from rulebook.languages.lists import one_of
from rulebook.languages.retelling import in_english
from rulebook.languages.saying import say, say_many
from rulebook.models import Comment, Edition, EditionEvent
from rulebook.publishing import digest_edition, obstacles_to_publishing, refuse_obstacles
from rulebook.refusals import Refused
from rulebook.rights.findings import findings_for, findings_for_all
from rulebook.transactions.long import long_transaction

Action, State = EditionEvent.Action, Edition.State
SELF_APPROVED = "Approved by one of its writers: this book is set not to need a second person."


@long_transaction
def submit_for_review(draft: Edition, *, by: Actor) -> None:
    user = require(by, "rulebook.write_edition", draft.book)
    lock_draft(draft)
    if draft.state != State.DRAFT:
        raise Refused(say("%(edition)s has been sent for review already.", edition=draft))
    if not draft.versions.exists():
        raise Refused(say("%(edition)s changes nothing, so there is nothing to review.", edition=draft))
    refuse_obstacles(obstacles_to_publishing(draft))
    _step(draft, State.IN_REVIEW, Action.SUBMITTED, user)


@transaction.atomic
def request_changes(draft: Edition, note: str, *, by: Actor) -> None:
    """Also how an approver takes an approval back."""
    user = require(by, "rulebook.approve_edition", draft.book)
    lock_draft(draft)
    if draft.state == State.DRAFT:
        raise Refused(say("%(edition)s is with its authors already.", edition=draft))
    note = checked_note(note, "changes that you ask for", needed=True)
    draft.digest, draft.approved_by, draft.approved_at = "", None, None
    _step(draft, State.DRAFT, Action.CHANGES_REQUESTED, user, note)


@long_transaction
def approve_edition(draft: Edition, *, by: Actor, seen_digest: str, note: str = "") -> None:
    """`note` goes on the record. It is needed while any comment is open."""
    user = _approver_of(draft, by)
    if draft.state != State.IN_REVIEW:
        raise Refused(say("%(edition)s is not in review.", edition=draft))
    if digest_edition(draft) != seen_digest:
        raise Refused(say("The edition changed while you were reading it. Read its changes again."))
    refuse_obstacles(obstacles_to_publishing(draft))
    findings = check_edition(draft)
    if errors := blocking_findings(draft, findings):
        why = say("%(edition)s brings in errors, each to be fixed or accepted with a reason.", edition=draft)
        raise Refused(f"{why} {findings_for(by, errors)[0].message}")
    standing = {finding.key for finding in findings}
    notes = [f"Accepted: {a.message} Reason: {a.reason}" for a in draft.accepted_findings.all() if a.key in standing]
    count, note = draft.comments.filter(thread=None, resolved_by=None).count(), checked_note(note, "note")
    still_open = f"{count} comment{'s' * (count != 1)} still open"
    if count and not note:
        raise Refused(
            say_many(
                "%(edition)s has %(count)s comment still open. Resolve each, or say for the record why you approve "
                "all the same.",
                "%(edition)s has %(count)s comments still open. Resolve each, or say for the record why you approve "
                "all the same.",
                count,
                edition=draft,
            )
        )
    if note:
        notes.append(f"Approved with {still_open}: {note}" if count else note)
    if was_written_by(draft, user):
        notes.insert(0, SELF_APPROVED)
    draft.digest, draft.approved_by, draft.approved_at = seen_digest, user, timezone.now()
    _step(draft, State.APPROVED, Action.APPROVED, user, "\n".join(notes))


@long_transaction
def accept_findings(draft: Edition, keys: list[str], reason: str, *, by: Actor) -> None:
    user = _approver_of(draft, by)
    reason = checked_note(reason, "reason why the error may stand", needed=True)
    errors = [finding for finding in blocking_findings(draft, check_edition(draft)) if finding.key in keys]
    if not errors:
        raise Refused(say("Tick an error to accept. Those that you ticked, if any, are no longer open."))
    for error in findings_for_all(draft.book, errors):
        message = in_english(error.message)  # it goes on the record
        draft.accepted_findings.get_or_create(
            key=error.key, defaults={"message": message, "reason": reason, "by": user}
        )


def blocking_findings(draft: Edition, findings: list[Finding]) -> list[Finding]:
    """Errors that the draft brings in, and that no approver has accepted."""
    accepted = set(draft.accepted_findings.values_list("key", flat=True))
    return [f for f in findings if f.grade == "error" and f.is_new and f.key not in accepted]


def was_written_by(edition: Edition, user: Actor) -> bool:
    return user is not None and edition.writers.filter(pk=user.pk or 0).exists()


@transaction.atomic
def comment_on_rule(draft: Edition, rule_id: int, text: str, *, by: Actor) -> Comment:
    user = require(by, "rulebook.see_drafts", draft.book)
    lock_draft(draft)
    if version_in(draft, rule_id) is None:
        raise Refused(say("That rule is not in %(edition)s.", edition=draft))
    text = checked_note(text, "comment", needed=True)
    return draft.comments.create(rule_id=rule_id, by=user, text=text, is_by_approver=_would_object(draft, user))


@transaction.atomic
def answer_thread(thread: Comment, text: str, *, by: Actor, resolved: bool = False) -> None:
    """An answer that does not resolve the thread leaves it open, or opens it again."""
    user = require(by, "rulebook.see_drafts", thread.edition.book)
    lock_draft(thread.edition)
    if resolved and not may_resolve(thread, thread.edition, user):
        names = one_of(map(str, objectors_in(thread)))
        raise Refused(
            say("This is an approver’s objection, so only %(names)s or another approver can resolve it.", names=names)
        )
    if text := checked_note(text, "answer", needed=not resolved):
        said = {"by": user, "text": text, "is_by_approver": not resolved and _would_object(thread.edition, user)}
        thread.answers.create(edition=thread.edition, rule_id=thread.rule_id, **said)
    thread.resolved_by = user if resolved else None
    thread.save()


def _could_approve(draft: Edition, user: User | None) -> bool:
    if user is None or not may(user, "rulebook.approve_edition", draft.book):
        return False
    return not (draft.book.needs_second_person and was_written_by(draft, user))


def objectors_in(thread: Comment) -> list[User]:
    """An approver objects by opening a thread, or by answering in one and leaving it open."""
    return list(dict.fromkeys(said.by for said in (thread, *thread.answers.all()) if said.by and said.is_by_approver))


def may_resolve(thread: Comment, draft: Edition, user: User | None) -> bool:
    objectors = objectors_in(thread)
    return not objectors or objectors == [user] or _could_approve(draft, user)


def _would_object(draft: Edition, user: User | None) -> bool:
    """Someone whose own approval stands is only asking. To object, they request changes, which takes it back."""
    return _could_approve(draft, user) and draft.approved_by != user


def _approver_of(draft: Edition, by: Actor) -> User:
    require(by, "rulebook.approve_edition", draft.book)
    user = require_account(by)
    lock_draft(draft)
    if draft.book.needs_second_person and was_written_by(draft, user):
        raise Refused(say("Someone who did not write this edition must approve it."))
    return user


def _step(draft: Edition, state: str, action: str, user: User | None, note: str = "") -> None:
    draft.state = state
    save_with_history(draft, user, note)
    draft.events.create(action=action, by=user, note=note, digest=draft.digest)
