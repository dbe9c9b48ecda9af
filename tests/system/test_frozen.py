"""What release 1.0.0 stored still opens, and what it answered is still answered."""

import pytest
from lab import frozen

# These tell the time of the question, so only their types stay.
CLOCKS = {"load-time", "load-seconds", "age-seconds", "last-seen"}


def assert_holds(today, released, where):
    """Today's answer may have more keys."""
    if isinstance(released, dict):
        for key, value in released.items():
            assert key in today, where
            if key in CLOCKS:
                assert isinstance(today[key], str if isinstance(value, str) else (int, float))
            else:
                assert_holds(today[key], value, f"{where} / {key}")
    elif isinstance(released, list):
        assert len(today) == len(released), f"{where}: {today}"
        for now, then in zip(today, released):
            assert_holds(now, then, where)
    elif isinstance(released, float):  # The last digit depends on the version of GeographicLib.
        assert today == pytest.approx(released, rel=1e-13), where
    else:
        assert today == released, where


@pytest.fixture(autouse=True)
def released_files():
    with frozen.inside_a_copy():
        yield


@pytest.mark.parametrize("question", frozen.recorded("tool"))
def test_the_tool_answers_as_released(question):
    assert_holds(frozen.ask(question), frozen.recorded("tool")[question], question)


def test_a_server_with_released_leases_answers_as_released(version):
    with frozen.server_with_leases(version).start() as kea:
        for question, answer in frozen.recorded(f"kea{version}").items():
            assert_holds(frozen.ask(question, kea), answer, question)


def test_a_released_lease_is_located_when_it_renews_by_unicast(version):
    released = frozen.recorded(f"renewals{version}")
    with frozen.server_with_leases(version).start():
        assert frozen.renew_all(version, list(released)) == released
