"""A language's file reads the same however an editor saved it."""

import pytest

from rulebook.languages.files import Language


@pytest.mark.parametrize(("encoding", "end"), [("utf-8", "\r"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n")])
def test_no_key_is_lost(tmp_path, encoding, end):
    (path := tmp_path / "fi.yaml").write_bytes(f"name: Finnish{end}negations: [ei, älä]{end}".encode(encoding))
    assert dict(Language(path)) == {"name": "Finnish", "negations": ["ei", "älä"]}
