import pytest
from likelynet.core.errors import UserError
from likelynet.core.storage import atomic, read_json


def test_a_failed_write_leaves_the_old_file_and_no_scratch(tmp_path):
    path = tmp_path / "table.csv"
    path.write_text("old")
    with pytest.raises(ZeroDivisionError), atomic(path) as scratch:
        scratch.write_text("half")
        raise ZeroDivisionError
    assert [each.read_text() for each in tmp_path.iterdir()] == ["old"]


def test_a_file_from_a_later_release_asks_for_an_upgrade(tmp_path):
    (tmp_path / "summary.json").write_text('{"format_version": 99}')
    with pytest.raises(UserError, match="Upgrade likelynet"):
        read_json(tmp_path / "summary.json")
