import random

import pytest

from fleetlife.storage.files import copy_large, free_replaced, replacing


# Only whole blocks can be copied past the cache, and the last size takes two turns.
@pytest.mark.parametrize("size", [0, 1_000, 4_096, 2**23 + 1_000, 2**23 + 8_192])
def test_a_copy_holds_the_same_bytes_whatever_its_size(tmp_path, size):
    content = random.Random(size).randbytes(size)
    (tmp_path / "old").write_bytes(content)
    (tmp_path / "new").write_bytes(b"left over" * 1_000)
    copy_large(tmp_path / "old", tmp_path / "new")
    assert (tmp_path / "new").read_bytes() == content


def test_a_replaced_file_waits_in_scratch_until_it_is_freed(tmp_path):
    target, scratch = tmp_path / "table", tmp_path / "scratch"
    for content in ("first", "second"):
        with replacing(target, scratch) as draft:
            draft.write_text(content)
    assert [path.read_text() for path in scratch.iterdir()] == ["first"]
    free_replaced(scratch)
    assert (list(scratch.iterdir()), target.read_text()) == ([], "second")
