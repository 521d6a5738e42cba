"""Times on a form, also in the hour that autumn repeats."""

from datetime import date, datetime, time, tzinfo

from forms.engine.conditions import Values
from forms.engine.definition import Form


def stated_moment(form: Form, values: Values, near: datetime) -> datetime | None:
    """The form's own date and time. In the hour that autumn repeats, it is the one closer to `near`."""
    day = date.fromisoformat(str(values.get(form.roles.get("date", ""), near.date())))
    clock = values.get(form.roles.get("time", ""))
    if not clock or abs((day - near.date()).days) > 1:
        return None
    moment = datetime.combine(day, time.fromisoformat(str(clock)), near.tzinfo)
    return min((moment, moment.replace(fold=1)), key=lambda each: abs(each.timestamp() - near.timestamp()))


def offset_if_repeated(moment: datetime, zone: tzinfo) -> str:
    """Such as " +02:00", for a time that the clocks show twice."""
    local = moment.astimezone(zone)
    is_repeated = local.replace(fold=1).timestamp() > local.replace(fold=0).timestamp()
    return f" {local.isoformat()[-6:]}" if is_repeated else ""


def clock_time(moment: datetime, zone: tzinfo) -> str:
    return f"{moment.astimezone(zone):%Y-%m-%d %H:%M}{offset_if_repeated(moment, zone)}"
