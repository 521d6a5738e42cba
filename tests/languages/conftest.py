from tests.access.conftest import names, open_book, visitors  # noqa: F401
from tests.languages.made_up import made_up  # noqa: F401
