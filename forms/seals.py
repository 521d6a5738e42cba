"""Notices entries that have gone from the register, or come into it from outside, which no single form can show."""

from django.db import connection

from forms.models import FormEvent, IssuedForm
from rulebook.integrity.alarms import examine
from rulebook.integrity.noticing import noticed
from rulebook.models.seals import Alarm, SealedRow

FORM = "forms.issuedform:"
MOST_EXAMINED = 20
SURPLUS = f"""
    SELECT (SELECT count(*) FROM forms_issuedform) + (SELECT count(*) FROM forms_formevent)
         - (SELECT count(*) FROM rulebook_sealedrow WHERE subject LIKE '{FORM}%'),
           (SELECT count(*) FROM rulebook_alarm WHERE subject LIKE '{FORM}%')
"""


def is_register_altered() -> bool:
    """A stop order that was deleted leaves nothing on the board to put a warning on."""
    with connection.cursor() as cursor:
        cursor.execute(SURPLUS)
        surplus, alarms = cursor.fetchone()
    if not surplus and not alarms:
        return False
    known = Alarm.objects.filter(subject__startswith=FORM).values_list("subject", flat=True)
    is_altered = any(map(examine, known)) or any(map(examine, _unmatched()[:MOST_EXAMINED]))
    noticed().has_forms |= is_altered
    return is_altered


def _unmatched() -> list[str]:
    stored = {(f"{FORM}{pk}", f"{FORM}{pk}") for pk in IssuedForm.objects.values_list("pk", flat=True)}
    stored |= {(f"forms.formevent:{pk}", f"{FORM}{form}") for pk, form in FormEvent.objects.values_list("pk", "form")}
    sealed = set(SealedRow.objects.filter(subject__startswith=FORM).values_list("name", "subject"))
    return sorted({subject for _, subject in stored ^ sealed})
