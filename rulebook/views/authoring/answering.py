"""What the views that answer the editor's scripts have in common."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import HttpRequest, JsonResponse, QueryDict
from django.views.decorators.http import require_POST

from rulebook.editing.places import Place
from rulebook.editing.rules import NumberTaken
from rulebook.refusals import Refused
from rulebook.views.opening import View, open_draft, whole_number

Answer = dict[str, Any]


def answers_script(view: Callable[..., Answer]) -> View:
    """Opens the draft for an author. A refusal goes back as `error`, for the page to show beside the typing."""

    @require_POST
    @wraps(view)
    def answering(request: HttpRequest, edition_id: int, **arguments: Any) -> JsonResponse:
        draft = open_draft(request, edition_id, "rulebook.write_edition")
        try:
            answer = view(request, draft, **arguments)
        except Refused as refusal:
            answer = {"error": str(refusal), "number_is_taken": isinstance(refusal, NumberTaken)}
        return JsonResponse(answer, status=400 if "error" in answer else 200)

    return answering


def place_in(asked: QueryDict) -> Place:
    for where in ("before", "after", "under"):
        if where in asked:
            return Place(where, whole_number(asked.get(where)))
    return Place()
