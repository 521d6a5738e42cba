"""Readers' proposals for a change to a rule."""

from dataclasses import replace

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from rulebook.access import Actor, may_read, require, require_account
from rulebook.editing.drafts import checked_note
from rulebook.editing.rules import save_rule
from rulebook.editing.versions import version_in
from rulebook.languages.saying import say
from rulebook.models import Edition, Proposal
from rulebook.outline import Entry
from rulebook.refusals import Refused


def propose_change(edition: Edition, entry: Entry, text: str, reason: str, *, by: Actor) -> Proposal:
    """`text` is the wording that the reader suggests. They may leave it as it is, and only say what is wrong."""
    user = require_account(by)
    if not may_read(by, edition):
        raise PermissionDenied
    return Proposal.objects.create(
        rule_id=entry.rule_id,
        by=user,
        rule_name=entry.content.name,
        seen_text=entry.content.text,
        text=replace(entry.content, text=text).tidied().text,
        reason=checked_note(reason, "reason for your proposal", needed=True),
    )


@transaction.atomic
def answer_proposal(proposal: Proposal, *, accept: bool, answer: str, by: Actor, into: Edition | None = None) -> None:
    """With `into`, the proposed wording of an accepted proposal is saved in that draft."""
    user = require(by, "rulebook.write_edition", proposal.rule.book)
    proposal = Proposal.objects.select_for_update().get(pk=proposal.pk)
    if proposal.outcome != Proposal.Outcome.OPEN:
        raise Refused(say("This proposal has been answered already."))
    proposal.answer = checked_note(answer, "reason for declining" if not accept else "answer", needed=not accept)
    if accept and into:
        current = version_in(into, proposal.rule_id)
        if current is None or current.text != proposal.seen_text:
            raise Refused(
                say(
                    "In %(edition)s the rule no longer reads as the proposer saw it. Make the change in the editor.",
                    edition=into,
                )
            )
        content, reason = replace(current.content, text=proposal.text), f"Proposed by {proposal.by}: {proposal.reason}"
        if save_rule(into, proposal.rule_id, content, by=by, seen=current.token, reason=reason[:2000]):
            into.writers.add(proposal.by)  # the words are theirs, so they cannot approve them
    proposal.outcome = Proposal.Outcome.ACCEPTED if accept else Proposal.Outcome.DECLINED
    proposal.answered_by, proposal.answered_at = user, timezone.now()
    proposal.save()
