"""How an urgent amendment carries into the editions that were published for later dates."""

from django.db import models

from rulebook.models.editions import Edition
from rulebook.models.permanence import Permanent
from rulebook.models.rules import Rule


class Settlement(models.Model):
    """What an author chose for a rule that clashes in a later edition."""

    amendment = models.ForeignKey(Edition, models.CASCADE, related_name="settlements")
    edition = models.ForeignKey(Edition, models.CASCADE, related_name="+")
    rule = models.ForeignKey(Rule, models.PROTECT, related_name="+")
    clash = models.CharField(max_length=64)  # a digest of both sides: the choice lapses when either changes
    state = models.JSONField()  # what the rule is to say there

    class Meta:
        constraints = [models.UniqueConstraint(fields=["amendment", "edition", "rule"], name="one_settlement_a_rule")]

    def __str__(self) -> str:
        return f"{self.rule} in {self.edition}"


class Carriage(Permanent):
    """What a published amendment did to one later edition."""

    SEALED = ("amendment_id", "edition_id", "former_digest", "digest", "rules")

    amendment = models.ForeignKey(Edition, models.PROTECT, related_name="carried_into")
    edition = models.ForeignKey(Edition, models.PROTECT, related_name="carried_in")
    former_digest = models.CharField(max_length=64)
    digest = models.CharField(max_length=64)
    rules = models.JSONField()  # [{"rule", "how", "before", "after"}], with the states of the rule in that edition

    def __str__(self) -> str:
        return f"{self.amendment} carried into {self.edition}"
