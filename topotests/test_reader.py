"""The stream reader, on a real stream and on what becomes of one."""

import bz2
import gzip
import lzma
import random

import pytest
from support.events import parsed, rcn_events, records, tell, ticks
from support.star import Star
from support.world import eventually

MARKER = b"\rRCN\xff"
ALL = [1, 2, 3, 4, 5]


@pytest.fixture(scope="module")
def frames(rcn, tmp_path_factory):
    """Five records, each with its length."""
    stream = tmp_path_factory.mktemp("reader") / "events"
    config = [f"bgp rcn stream file {stream}", "bgp rcn stream counter-interval 0"]
    with Star(rcn, [*config, "neighbor {1} description " + "d" * 60]) as network:
        tell(network.peer(1), *((9, tick) for tick in ALL))
        eventually(lambda: ticks(records(stream)), ALL)
        data = stream.read_bytes()
    starts = [at - 2 for at in range(len(data)) if data.startswith(MARKER, at)]
    return [data[start:end] for start, end in zip(starts, [*starts[1:], len(data)])]


@pytest.fixture
def read(tmp_path):
    def run(*contents, command="print"):
        for number, content in enumerate(contents):
            (tmp_path / str(number)).write_bytes(content)
        result = rcn_events(command, "--json", *map(str, range(len(contents))), cwd=tmp_path)
        assert "Traceback" not in result.stderr
        return parsed(result.stdout), result.stderr, result.returncode

    return run


def test_packed_files_read_as_plain_ones(frames, read):
    whole = b"".join(frames)
    plain = read(whole)
    assert (ticks(plain[0]), *plain[1:]) == (ALL, "", 0)
    for packer in gzip, bz2, lzma:
        assert read(packer.compress(whole)) == plain
    stream, complaint, status = read(gzip.compress(whole)[:-4])
    assert (ticks(stream), status) == (ALL, 1) and "cannot unpack" in complaint


def test_a_stream_cut_anywhere_gives_what_came_before_and_the_offset(frames, read):
    cuts = range(1, len(frames[1]))
    stream, complaints, status = read(*(frames[0] + frames[1][:cut] for cut in cuts))
    assert (ticks(stream), status) == ([1] * len(cuts), 1)
    assert complaints.count(f"offset {len(frames[0])}: the stream ends in the middle") == len(cuts)


def test_a_record_that_was_begun_twice_is_read_once(frames, read):
    cuts = range(1, len(frames[0]))
    stream, complaints, _ = read(*(frames[0][:cut] + frames[0] for cut in cuts))
    assert stream == read(frames[0])[0] * len(cuts)
    assert complaints.count("offset 0: ") == len(cuts)


def test_the_records_after_damage_are_read(frames, read):
    junk = random.Random(1).randbytes(100_000)
    stream, complaint, status = read(b"".join([frames[0], junk, frames[1][9:], *frames[2:]]))
    assert (ticks(stream), status) == ([1, 3, 4, 5], 1)
    assert f"offset {len(frames[0])}: " in complaint and "1 records of" in complaint


@pytest.mark.parametrize("command", ["print", "timeline"])
def test_no_changed_byte_harms_another_record(frames, read, tmp_path, command):
    def changed(at, value):
        return frames[0] + frames[1][:at] + bytes([value]) + frames[1][at + 1 :] + frames[2]

    spoilt = [changed(at, value) for at in range(len(frames[1])) for value in (0, 0x1B, 0x7F, 0xFF)]
    stream, _, _ = read(*spoilt, command=command)
    if command == "print":
        assert min(ticks(stream).count(1), ticks(stream).count(3)) >= len(spoilt)
    text = rcn_events(command, *tmp_path.iterdir())
    assert "Traceback" not in text.stderr and text.stdout.replace("\n", "").isprintable()


def test_other_files_get_a_message(frames, read, tmp_path):
    assert read(b"") == ([], "", 0)
    assert read(b"router bgp 1\n") == (
        [],
        "rcn-events: 0: offset 0: no record begins here; skipped 13 bytes\n",
        1,
    )
    for command in "print", "follow":
        result = rcn_events(command, tmp_path / "absent")
        assert result.returncode == 1 and "absent: No such file" in result.stderr
