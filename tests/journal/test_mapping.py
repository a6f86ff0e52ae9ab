"""Appending through a mapping, against appending with a system call."""

import mmap
from datetime import date
from random import Random

import pytest

from fixsdk import JournalError
from fixsdk.journal import file, mapping, records
from fixsdk.journal.disk import Disk


class Mapping(Disk):
    """Whatever the file system of the tests is."""

    windows, is_full = 0, False

    def window(self, file, start, end):
        self.windows += 1
        return mmap.mmap(file, end - start, offset=start)

    def allocate(self, *arguments):
        if self.is_full:
            raise OSError(28, "No space left on device")
        super().allocate(*arguments)


class Writing(Disk):
    def window(self, file, start, end):
        return None


@pytest.fixture(autouse=True)
def _small_reserve(monkeypatch):
    monkeypatch.setattr(file, "RESERVE_BYTES", 8192)


def opened(path, disk, fsync=False):
    head = records.packed(records.HEAD, 0, b'{"session": "S", "day": "%b"}' % str(date(2027, 3, 1)).encode(), 0)
    file.create(path, [head], disk)
    (journal := file.Journal(path, fsync, disk=disk)).open()
    return journal


def append(journal, *payloads, essential=True):
    pieces = [records.packed(records.IN, 1, payload, 0) for payload in payloads]
    journal.append(pieces, journal.size + sum(map(len, pieces)), essential)


def test_both_ways_write_the_same_file_and_another_reader_sees_it_at_once(tmp_path):
    random, disk = Random(1), Mapping()
    journals = opened(tmp_path / "a", disk), opened(tmp_path / "b", Writing())
    for _ in range(60):
        payloads = [random.randbytes(random.choice([0, 300, 4096, 50_000])) for _ in range(random.randint(1, 3))]
        for journal in journals:
            append(journal, *payloads)
    assert ((tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes(), disk.windows > 5) == (True, True)
    for journal in journals:
        journal.close()


def test_a_full_disk_is_an_error_once_the_reserve_is_used_up(tmp_path):
    journal = opened(tmp_path / "a", disk := Mapping())
    disk.is_full, written = True, 0
    with pytest.raises(JournalError, match="No space"):
        while True:
            append(journal, bytes(1000))
            written += 1
    assert len(list(file.JournalReader(tmp_path / "a").records())) == 1 + written > 8
    journal.close()


def test_with_fsync_nothing_is_mapped(tmp_path):
    append(journal := opened(tmp_path / "a", disk := Mapping(), fsync=True), b"x")
    journal.close()
    assert disk.windows == 0


@pytest.mark.parametrize(("kind", "is_mapped"), [("ext4", True), ("btrfs", False), ("xfs", False), (None, False)])
def test_only_a_file_system_that_writes_in_place_is_mapped(tmp_path, monkeypatch, kind, is_mapped):
    monkeypatch.setattr(mapping, "_kind_of", lambda _: kind)
    with (disk := Disk()).opened(tmp_path / "a") as descriptor:
        disk.allocate(descriptor, 0, 4096)
        assert (disk.window(descriptor, 0, 4096) is not None) == is_mapped
