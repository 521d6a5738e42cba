"""What the API takes and gives about forms."""

from datetime import datetime
from typing import Annotated, Any, Literal

from pydantic import BaseModel, Field, StrictBool, StrictInt

from lineside.api.days import Day
from lineside.api.paging import Paging
from rulebook import limits

Status = Literal["live", "recorded", "completed", "revoked", "superseded", "annulled"]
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
    builtin_wording: bool = Field(description="True until the operator has loaded its approved wording.")
    fields: list[FieldOut]
    constraints: list[dict[str, Any]]


class PostOut(BaseModel):
    code: str
    name: str
    time_zone: str
    asks_standstill: bool
    is_open: bool


class Issuing(BaseModel, extra="forbid"):
    form: Short = Field(examples=["oi-1"])
    post: Short = Field(min_length=1, description="The code of the post that issues and numbers it.")
    values: dict[Short, Long | StrictBool | StrictInt] = Field(
        max_length=500, examples=[{"A": "4711", "1.10": True, "1.11.2": "MB 12"}]
    )
    at_standstill: StrictBool = Field(False, description="The issuer confirms that the train is at a standstill.")


class ReadingBack(BaseModel, extra="forbid"):
    receiver: Short = ""
    receiver_number: Short = Field("", description="The driver's own dispatch number, for M.40.")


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
    status: Status | None = None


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
    issued_at: datetime
    issued_by: str
    values: dict[str, str | bool]
    events: list[EventOut]
