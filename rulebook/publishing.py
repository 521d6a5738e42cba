"""Publishing an edition, and withdrawing one that is not yet in force."""

from collections.abc import Sequence
from itertools import chain

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.utils import timezone

from rulebook.access import Actor, require
from rulebook.briefings.earlier import keep_earlier_evidence
from rulebook.briefings.mailing import announce_edition, announce_withdrawal
from rulebook.content import IMAGE_ADDRESS
from rulebook.digests import digest_of
from rulebook.editing.conflicts import conflicts_in, settle_shared_changes
from rulebook.editing.drafts import checked_note, lock_draft, lock_edition, restamp, void_approval
from rulebook.editing.versions import published_versions
from rulebook.history import save_with_history
from rulebook.integrity.editions import refuse_to_build_on_altered
from rulebook.integrity.noticing import between_seals
from rulebook.languages.saying import say
from rulebook.library import shelf_of
from rulebook.models import Edition, EditionEvent
from rulebook.models.editions import new_stamp
from rulebook.models.rules import STATE_FIELDS
from rulebook.printing.preparing import prepare_pdfs
from rulebook.refusals import Refused
from rulebook.sealing import seal
from rulebook.search.index import index_publication
from rulebook.transactions.long import long_transaction
from rulebook.urgent.carrying import Carry, carries_of, clashes_in_words
from rulebook.urgent.restacking import carry_into_draft, lift, put_back

Action = EditionEvent.Action
WITHOUT_REVIEW = "Published from the command line without review."


def digest_edition(edition: Edition) -> str:
    """Covers its label, date and summary, all that it changes, and through the edition before it, all the rest.

    An urgent amendment's also covers each later edition, and what that is to say afterwards.
    """
    previous = shelf_of(edition.book).before(edition)
    versions = list(edition.versions.order_by("rule_id").values_list("rule_id", "notes", *STATE_FIELDS))
    facts = [previous and previous.digest, edition.label, edition.valid_from, edition.summary, versions]
    carried = [[c.edition.digest, [(r.rule_id, r.how, r.after) for r in c.rules]] for c in carries_of(edition)]
    return digest_of([*facts, *carried])


def obstacles_to_publishing(draft: Edition) -> list[str]:
    """Why the draft could not be published as it stands, review apart."""
    obstacles: list[str] = []
    shelf = shelf_of(draft.book)
    latest = shelf.before(draft)
    if draft.valid_from is None:
        obstacles.append(say("Edition %(edition)s has no date from which it is valid.", edition=draft))
    elif latest and latest.valid_from and draft.valid_from < latest.valid_from:
        obstacles.append(
            say(
                "%(edition)s is dated %(day)s, before %(latest)s, which is published for %(other_day)s.",
                edition=draft,
                day=draft.valid_from,
                latest=latest,
                other_day=latest.valid_from,
            )
        )
        if latest.valid_from > draft.book.today():
            way_out = say(
                "Give it that date or a later one, make it an urgent amendment, or withdraw that edition first."
            )
        else:
            way_out = say("Give it that date or a later one.")
        obstacles[-1] += f" {way_out}"
    elif draft.is_urgent and not latest:
        obstacles.append(say("No edition is in force on %(day)s, so there is none to amend.", day=draft.valid_from))
    elif draft.is_urgent and draft.valid_from < draft.book.today():
        obstacles.append(say("%(day)s has gone by. Date the amendment today or later.", day=draft.valid_from))
    elif draft.valid_from < draft.book.today() and not draft.is_imported:
        obstacles.append(
            say("%(day)s has gone by. Only an imported edition may be dated in the past.", day=draft.valid_from)
        )
    if draft.valid_from and (draft.book.is_retired() or draft.book.is_retired(draft.valid_from)):
        obstacles.append(
            say(
                "%(book)s is retired from %(day)s, so %(edition)s would never be in force.",
                book=draft.book,
                day=draft.book.retired_from,
                edition=draft,
            )
        )
    if conflicts := conflicts_in(draft):
        names = ", ".join(conflict.ours.content.name for conflict in conflicts[:10])
        obstacles.append(say("Another edition has also changed %(names)s. Choose which version stands.", names=names))
    if clashes := clashes_in_words(draft):
        obstacles.append(" ".join([*clashes, say("Settle what the later edition is to say.")]))
    if not latest and not draft.versions.exists():
        obstacles.append(say("Edition %(edition)s has no rules.", edition=draft))
    return obstacles


def refuse_obstacles(obstacles: list[str]) -> None:
    if obstacles:
        raise Refused(" ".join(obstacles))


@long_transaction
def publish_edition(edition: Edition, *, by: Actor) -> None:
    user = require(by, "rulebook.publish_edition", edition.book)
    lock_draft(edition)
    if edition.state != Edition.State.APPROVED or edition.digest != digest_edition(edition):
        raise Refused(say("%(edition)s has not been approved as it now stands.", edition=edition))
    _publish(edition, user, "")


@long_transaction
def publish_without_review(edition: Edition) -> None:
    """Only the command line calls this, and the record says so."""
    lock_draft(edition)
    publish_at_once(edition, None, WITHOUT_REVIEW)


def publish_at_once(edition: Edition, user: User | None, note: str) -> None:
    """For an operation that has made its own checks, and holds the book's lock."""
    edition.digest = digest_edition(edition)
    _publish(edition, user, note)


@long_transaction
def withdraw_edition(edition: Edition, reason: str, *, by: Actor) -> None:
    """Makes it a draft again, which needs a new approval."""
    user = require(by, "rulebook.publish_edition", edition.book)
    lock_edition(edition)
    shelf = shelf_of(edition.book)
    if not edition.is_published:
        raise Refused(say("%(edition)s is not published.", edition=edition))
    if shelf.standing(edition) != "future":
        raise Refused(
            say(
                "%(edition)s has come into force, so it can never be withdrawn. Publish an amendment instead.",
                edition=edition,
            )
        )
    if edition != shelf.latest():
        raise Refused(
            say("%(latest)s builds on %(edition)s. Withdraw that first.", latest=shelf.latest(), edition=edition)
        )
    reason = checked_note(reason, "reason for the withdrawal", needed=True)
    refuse_to_build_on_altered(edition.book, [edition], [])
    _withdraw(edition, user, reason)


@between_seals()
def _withdraw(edition: Edition, user: User | None, reason: str) -> None:
    evidence = keep_earlier_evidence(edition)
    edition.events.create(action=Action.WITHDRAWN, by=user, note=reason, digest=edition.digest)
    # A plain QuerySet has no guard: only this and an urgent amendment change a published edition.
    QuerySet(Edition).filter(pk=edition.pk).update(state=Edition.State.DRAFT, sequence=None)
    edition.refresh_from_db()
    edition.approved_by = edition.approved_at = edition.published_by = edition.published_at = None
    edition.digest = ""
    save_with_history(edition, user, reason)
    edition.images.clear()
    _unsettle_drafts(edition, user, f"{edition} was withdrawn from under it.")
    announce_withdrawal(edition)
    seal([*edition.events.all(), *evidence], released=[edition, *edition.versions.all()])


def _publish(edition: Edition, user: User | None, note: str) -> None:
    refuse_obstacles(obstacles_to_publishing(edition))
    carries = carries_of(edition)
    amended = published_versions(edition.versions.filter(base__isnull=False).values_list("rule_id", flat=True), edition)
    refuse_to_build_on_altered(edition.book, [carry.edition for carry in carries], amended.values())
    _put_on_record(edition, carries, user, note)


@between_seals()
def _put_on_record(edition: Edition, carries: Sequence[Carry], user: User | None, note: str) -> None:
    evidence = [row for carry in carries for row in keep_earlier_evidence(carry.edition)]
    released = lift(carries)
    edition.published_by, edition.published_at = user, timezone.now()
    edition.events.create(action=Action.PUBLISHED, by=user, at=edition.published_at, note=note, digest=edition.digest)
    _put_on_top(edition, user, note)
    later = [put_back(carry, edition, user, digest_edition, _put_on_top) for carry in carries]
    _unsettle_drafts(edition, user, f"{edition} was published in the meantime.")
    index_publication(edition.book)
    for each in () if shelf_of(edition.book).notices_for else (edition, *later):
        prepare_pdfs(each)
    announce_edition(edition)
    if released:  # a seal of its own, since the first seal on a row stands until one sets the row free
        seal([], released=released)
    parts = ((e, *e.versions.all(), *e.images.all(), *e.events.all()) for e in (edition, *later))
    seal(chain(*parts, edition.carried_into.all(), evidence))


def _put_on_top(edition: Edition, user: User | None, note: str) -> None:
    digests: set[str] = set()
    for text, local in edition.versions.values_list("text", "local"):
        digests.update(IMAGE_ADDRESS.findall(text), [local.get("attachment", "")] if local else [])
    edition.images.set(edition.book.images.filter(digest__in=digests))
    edition.sequence = len(shelf_of(edition.book).editions) + 1
    edition.state, edition.stamp = Edition.State.PUBLISHED, new_stamp()
    save_with_history(edition, user, note)


def _unsettle_drafts(edition: Edition, user: User | None, why: str) -> None:
    """Every draft builds on the published editions, so each now reads differently from what its approver saw."""
    for draft in edition.book.editions.filter(sequence=None):
        void_approval(draft, user, why)
        settle_shared_changes(draft)
        if edition.is_published and edition.is_urgent:
            carry_into_draft(draft, edition, user)
        restamp(draft)
