import pytest

from rulebook.printing import typesetting


@pytest.fixture(autouse=True)
def in_this_process(monkeypatch):
    """Starting processes takes longer than most of these tests do."""
    monkeypatch.setattr(typesetting, "WORTH_A_PROCESS", 10**9)


@pytest.fixture
def laid_out(monkeypatch):
    """The HTML of each part that had to be laid out, not being in the store."""
    sources, pack = [], typesetting.pack
    monkeypatch.setattr(typesetting, "pack", lambda source, images: sources.append(source.html) or pack(source, images))
    return sources


@pytest.fixture
def first(book):
    return book.editions.get()
