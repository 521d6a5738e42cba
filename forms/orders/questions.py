"""What an issuer is asked to confirm: a form that contradicts what the train holds, or that is hard to believe."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from typing import Any

from forms.engine.checking import field_name
from forms.engine.conditions import Values
from forms.engine.definition import Form
from forms.engine.problems import Problem
from forms.engine.reasons import in_readers_language
from forms.engine.values import CURRENT
from forms.orders.clock import stated_moment
from forms.orders.holding import effect_of
from forms.orders.life import Order
from rulebook.digests import digest_of
from rulebook.languages.saying import Said, later, say

CONFIRM = "_confirm:"  # with a question's key, names it in a refusal
USUAL_SPEED = 200  # on a form for a driver, unless its definition says otherwise
AHEAD, BEHIND = timedelta(minutes=5), timedelta(minutes=30)


@dataclass(frozen=True)
class Question:
    message: str

    @property
    def english(self) -> str:
        """For the record, which is the same whichever language the issuer reads."""
        return _in_english(self.message.source) if isinstance(self.message, Said) else self.message

    @property
    def key(self) -> str:
        """A confirmation is of these very words: change the figure or the order in them, and it is asked again."""
        return digest_of(self.english)[:12]


def _in_english(source: Mapping[str, Any]) -> str:
    values = {
        name: _in_english(value) if isinstance(value, dict) else value for name, value in source["values"].items()
    }
    wording: str = source["text"] if source.get("count", 1) == 1 else source["many"]
    return wording % values if values else wording


def unconfirmed(questions: Iterable[Question], confirmed: Collection[str]) -> list[Problem]:
    return [Problem((CONFIRM + each.key,), each.message) for each in questions if each.key not in confirmed]


def contradictions(form: Form, values: Values, staying: Iterable[Order]) -> Iterator[Question]:
    """`staying` are the orders that the form does not end. Nothing here delays an order to stand still."""
    effect, said = form.conduct.effect_with(values), _settled(form, values)
    for order in staying if effect != "stops" else ():
        name = f"{order.form.title} {order.number}"
        if effect == "authorises" and effect_of(order) == "stops":
            yield Question(
                say("%(name)s stops this train, and this form does not end it. The train may not move.", name=name)
            )
        for (topic, place), theirs in _settled(order.form, order.values).items():
            if (ours := said.get((topic, place))) and _squeezed(ours) != _squeezed(theirs):
                yield Question(
                    say(
                        "This contradicts %(name)s about %(topic)s: “%(ours)s” here, “%(theirs)s” there.",
                        name=name,
                        topic=in_readers_language(topic),
                        ours=in_readers_language(ours),
                        theirs=in_readers_language(theirs),
                    )
                )


def _settled(form: Form, values: Values) -> dict[tuple[str, str], str]:
    """What the form says, by topic and place."""
    location = str(values.get(form.roles.get("location", ""), CURRENT))

    def given(keys: Iterable[str]) -> str:
        return ", ".join(location if values[key] == CURRENT else str(values[key]) for key in keys if key in values)

    return {
        (point.topic, _squeezed(given(point.at))): answer
        for point in form.conduct.points
        if point.condition.holds(values) and (answer := point.answer or given(point.by))
    }


def _squeezed(text: str) -> str:
    return "".join(text.casefold().replace("-", " ").split())


def implausible(form: Form, values: Values, now: datetime) -> Iterator[Question]:
    """`now` is in the post's time zone."""
    for key, blank in form.blanks.items():
        usual = blank.usual or (USUAL_SPEED if blank.type == "speed" and form.is_read_back else None)
        if usual and key in values and values[key] != CURRENT and float(values[key]) > usual:
            unit = {"speed": " km/h", "metres": " m"}.get(blank.type, "")
            yield Question(
                say(
                    "%(field)s: %(value)s is unusual. It is seldom above %(usual)s.",
                    field=field_name(form, key, in_english=True),
                    value=f"{values[key]}{unit}",
                    usual=f"{usual}{unit}",
                )
            )
    if form.kind != "record":  # that one may well be written up afterwards
        yield from _mistimed(form, values, now)


def _mistimed(form: Form, values: Values, now: datetime) -> Iterator[Question]:
    day = date.fromisoformat(str(values.get(form.roles.get("date", ""), now.date())))
    moment = stated_moment(form, values, now)
    if moment and -BEHIND <= moment.astimezone(UTC) - now.astimezone(UTC) <= AHEAD:
        return
    if day < now.date():
        yield Question(say("The form is dated %(day)s, and today is %(today)s.", day=day, today=now.date()))
    elif moment and day == now.date():
        ahead = moment.astimezone(UTC) - now.astimezone(UTC)
        if ahead > timedelta(hours=12):
            fault = later(
                "%(field)s: %(time)s on %(day)s has not come yet. If you mean last night, give yesterday’s date."
            )
        elif ahead > AHEAD:
            fault = later("%(field)s: %(time)s on %(day)s has not come yet.")
        else:
            fault = later("%(field)s: %(time)s on %(day)s is more than %(minutes)s minutes ago.")
        field = field_name(form, form.roles["time"], in_english=True)
        yield Question(say(fault, field=field, time=f"{moment:%H:%M}", day=day, minutes=BEHIND.seconds // 60))
