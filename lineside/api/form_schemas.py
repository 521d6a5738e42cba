"""What the API takes and gives about forms."""

from datetime import datetime
from typing import Annotated, Any, Literal

from pydantic import BaseModel, Field, StrictBool, StrictInt

from lineside.api.days import Day
from lineside.api.paging import Paging
from rulebook import limits

Status = Literal["live", "recorded", "completed", "revoked", "superseded", "annulled"]
Effect = Literal["stops", "authorises", "restricts", "revokes", "instructs"]
Short = Annotated[str, Field(max_length=limits.NAME_CHARACTERS)]
Long = Annotated[str, Field(max_length=limits.NOTE_CHARACTERS)]


class FieldOut(BaseModel, extra="allow"):
    key: str = Field(description="Names it in `values`.")
    type: str = Field(description="`tick` takes true or false; every other type takes text.")
    label: str


class FormOut(BaseModel):
    code: str
    title: str
    subject: str
    kind: str
    language: str
    effect: Effect
    builtin_wording: bool = Field(description="True until the operator has loaded its approved wording.")
    fields: list[FieldOut]
    constraints: list[dict[str, Any]]


class PostOut(BaseModel):
    code: str
    name: str
    time_zone: str
    asks_standstill: bool
    is_open: bool
    asks_last_number: bool = Field(description="The register was restored, and its next number may be on paper.")


class Issuing(BaseModel, extra="forbid"):
    form: Short = Field(examples=["oi-1"])
    post: Short = Field(min_length=1, description="The code of the post that issues and numbers it.")
    values: dict[Short, Long | StrictBool | StrictInt] = Field(
        max_length=500, examples=[{"A": "4711", "1.10": True, "1.11.2": "MB 12"}]
    )
    at_standstill: StrictBool = Field(False, description="The issuer confirms that the train is at a standstill.")
    ends: list[Short] | None = Field(
        None,
        max_length=100,
        examples=[[]],
        description="The numbers of the orders that the issuer means to end. If the form would end any other, it is "
        "refused. Left out, the form ends whatever it revokes or quotes, but a quotation never ends an instruction 3.",
    )


class ReadingBack(BaseModel, extra="forbid"):
    receiver: Short = ""
    receiver_number: Short = Field("", description="The driver's own dispatch number, for M.40.")
    handed_over: StrictBool = Field(False, description="The driver was given it on paper instead.")


class Ending(BaseModel, extra="forbid"):
    status: Literal["completed", "revoked", "superseded", "annulled"]
    reason: Long = ""


class WhichEntries(Paging):
    train: Short = ""
    number: Short = ""
    form: Short = ""
    post: Short = ""
    since: Day | None = None
    until: Day | None = None
    status: Status | Literal["held"] | None = None


class EventOut(BaseModel, extra="allow"):
    kind: str
    at: datetime
    by: str


class EntryOut(BaseModel):
    id: int
    form: str
    title: str
    number: str
    post: str
    train: str
    status: Status
    state: Literal["live", "waiting", "suspended", "ending", "ended", "recorded"] = Field(
        description="`waiting`: an authority not yet read back. `suspended`: an authority while its train is stopped. "
        "`ending`: revoked or superseded by a form that is not yet read back."
    )
    held: bool = Field(description="It still counts among the train's orders, whatever its `status`.")
    effect: Effect
    awaits_read_back: bool
    suspended_by: list[str]
    from_earlier_day: bool
    issued_at: datetime
    issued_by: str
    values: dict[str, str | bool]
    events: list[EventOut]
    seal_mismatch: bool = Field(False, description="It is not as it was recorded: do not act on it.")


class IssuedOut(EntryOut):
    warnings: list[str] = Field(
        description="What the filling screen would have asked about. Empty on a resent request."
    )


class TrainOut(BaseModel):
    train: str
    stopped: bool
    orders: list[EntryOut]
