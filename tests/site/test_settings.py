from concurrent.futures import ThreadPoolExecutor

import pytest

from lineside import environment


def test_starts_at_the_same_moment_agree_on_one_key_that_only_its_owner_reads(tmp_path):
    with ThreadPoolExecutor(8) as pool:
        keys = set(pool.map(environment.secret_key, [tmp_path] * 8))
    assert [len(key) for key in keys] == [67]
    assert [(path.name, path.stat().st_mode & 0o777) for path in tmp_path.iterdir()] == [("secret-key", 0o600)]


def test_data_lives_in_the_checkout_or_in_the_users_data_folder(tmp_path, monkeypatch):
    monkeypatch.delenv("LINESIDE_DATA")
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "share"))
    assert environment.data_folder(tmp_path / "checkout") == tmp_path / "checkout" / "data"
    assert environment.data_folder(None) == tmp_path / "share" / "lineside"


@pytest.mark.parametrize(
    ("name", "value", "read"),
    [
        ("DATABASE_URL", "mysql://localhost/rules", lambda: environment.database(None)),
        ("DATABASE_URL", "postgresql://localhost:port/rules", lambda: environment.database(None)),
        ("LINESIDE_URL", "rules.example.org", environment.site_url),
        ("LINESIDE_URL", "https://example.org/rules", environment.site_url),
        ("LINESIDE_TIME_ZONE", "Atlantis", environment.time_zone),
        ("LINESIDE_DEBUG", "perhaps", lambda: environment.flag("LINESIDE_DEBUG")),
        ("LINESIDE_WEB_THREADS", "0", lambda: environment.number("LINESIDE_WEB_THREADS", 8)),
    ],
)
def test_a_bad_setting_stops_the_start_with_its_name(monkeypatch, name, value, read):
    monkeypatch.setenv(name, value)
    with pytest.raises(SystemExit, match=f"^{name} must"):
        read()
