"""What a step's words can say about where a procedure goes on."""

from dataclasses import dataclass

# Any other place is a step's number, as it is written.
NEXT, END = "next step", "end of procedure"


@dataclass(frozen=True, slots=True)
class Branch:
    condition: str  # in the step's own words: "If the points are locked". Empty: in every other case
    place: str
    doing: str = ""  # what is to be done on the way


@dataclass(frozen=True, slots=True)
class Fork:
    """Its last branch has no condition. With no other, it is a plain jump and asks nothing."""

    branches: tuple[Branch, ...]
    before: str = ""  # what the step says before it asks


@dataclass(frozen=True, slots=True)
class Unclear:
    """The words speak of going elsewhere, but could be read in more than one way."""

    words: str
