import pytest

from pdsc.whole_file import write_whole


def test_a_failure_halfway_leaves_the_old_file_and_nothing_else(tmp_path):
    path = tmp_path / "plan.csv"
    path.write_bytes(b"yesterday")

    def chunks():
        yield b"half of"
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        write_whole(path, chunks())

    assert {file.name: file.read_bytes() for file in tmp_path.iterdir()} == {
        path.name: b"yesterday"
    }


def test_a_link_stays_a_link_and_its_file_keeps_its_permissions(tmp_path):
    path, link = tmp_path / "plan.csv", tmp_path / "latest.csv"
    path.touch(0o600)
    link.symlink_to(path)

    write_whole(link, [b"to", b"day"])

    assert link.is_symlink()
    assert (path.read_bytes(), path.stat().st_mode & 0o777) == (b"today", 0o600)
