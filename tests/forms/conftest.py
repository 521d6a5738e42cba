import pytest

from forms.issuing import issue_form
from forms.loading import load_builtin_definitions
from forms.posts import save_post
from tests.forms.examples import EXAMPLES


@pytest.fixture
def post(db):
    """Northby, with the built-in forms loaded."""
    load_builtin_definitions()
    return save_post("NB", "Northby", "Europe/Copenhagen", by=None)


@pytest.fixture
def issue(post, signaller):
    def issue(code, changes=(), **options):
        options = {"post": "NB", "by": signaller, "at_standstill": True} | options
        return issue_form(code, EXAMPLES[code] | dict(changes), **options)

    return issue
