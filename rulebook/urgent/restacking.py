"""Lifts the later editions off the pile, and puts them back above an urgent amendment.

Only editions that have never been in force are lifted, and only inside the transaction that publishes the amendment.
"""

from collections.abc import Callable, Sequence

from django.contrib.auth.models import User
from django.db.models import QuerySet

from rulebook.editing.conflicts import conflicts_in
from rulebook.editing.versions import own_versions, rewrite
from rulebook.history import save_with_history
from rulebook.models import Edition, EditionEvent, RuleVersion
from rulebook.models.editions import new_stamp
from rulebook.models.permanence import Permanent
from rulebook.models.urgent import Carriage
from rulebook.urgent.carrying import Carry
from rulebook.urgent.states import merged


def lift(carries: Sequence[Carry]) -> list[Permanent]:
    """Returns the rows that the chain of seals must set free, as it does for a withdrawal."""
    editions = [carry.edition for carry in carries]
    # A plain QuerySet has no guard.
    QuerySet(Edition).filter(pk__in=[e.pk for e in editions]).update(state=Edition.State.APPROVED, sequence=None)
    return [*editions, *RuleVersion.objects.filter(edition__in=editions)]


def put_back(
    carry: Carry, amendment: Edition, user: User | None, digest: Callable[[Edition], str], pile: Callable[..., None]
) -> Edition:
    """It keeps its label, date and approval. `pile` makes it the top edition, and `digest` works out its digest."""
    edition, reason = Edition.objects.get(pk=carry.edition.pk), f"Carried in from the urgent amendment {amendment}."
    edition.book = amendment.book
    own = own_versions(edition, [rule.rule_id for rule in carry.rules])
    for rule in carry.rules:
        if rule.rule_id in own or rule.after != rule.amended:
            version = own.get(rule.rule_id) or RuleVersion(rule_id=rule.rule_id, edition=edition)
            version.base = rule.amended
            rewrite(version, rule.after, None, user, "" if version.reason else reason)
    edition.stamp = new_stamp()
    save_with_history(edition, user, reason)
    former, edition.digest = edition.digest, digest(edition)
    rules = [{"rule": r.rule_id, "how": r.how, "before": r.before, "after": r.after} for r in carry.rules]
    Carriage.objects.create(
        amendment=amendment, edition=edition, former_digest=former, digest=edition.digest, rules=rules
    )
    names = ", ".join(rule.name for rule in carry.rules[:50] if rule.after != rule.before) or "no rule"
    approval = f"approved by {amendment.approved_by}" if amendment.approved_by else "published without review"
    note = f"{amendment}, {approval}, changed {names} here. The digest was {former}."
    edition.events.create(action=EditionEvent.Action.CARRIED, by=user, note=note, digest=edition.digest)
    pile(edition, user, reason)
    return edition


def carry_into_draft(draft: Edition, amendment: Edition, user: User | None) -> None:
    """A draft that only moved or renumbered a rule, say, takes the amendment's words without a conflict."""
    amended = set(amendment.versions.values_list("rule_id", flat=True))
    for conflict in conflicts_in(draft):
        ours, theirs = conflict.ours, conflict.theirs
        if theirs and ours.base and ours.rule_id in amended and (state := merged(ours.base, theirs.state, ours.state)):
            ours.base = theirs.state
            rewrite(ours, state, theirs, user, ours.reason or f"Took in the urgent amendment {amendment}.")
