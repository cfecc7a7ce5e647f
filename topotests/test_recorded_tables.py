"""The benchmarks' reader of MRT tables."""

import bz2
import gzip
import signal
import struct

import pytest
from rcn_lab.base.numbering import address, asn
from rcn_lab.base.waiting import LabError
from rcn_lab.benchmarks import tables
from rcn_lab.bgp import encoding
from rcn_lab.bgp.messages import parse_attributes

SHORT_PATH = encoding.attribute(encoding.WELL_KNOWN, encoding.AS_PATH, b"\2\2\xfd\xe9\0\7")
LONG_ASNS = encoding.segment(2, [65001, 7])
LONG_PATH = encoding.attribute(encoding.WELL_KNOWN, encoding.AS_PATH, LONG_ASNS)
IPV4, IPV6, ADD_PATH = 2, 4, 8


def record(kind, subtype, body):
    return struct.pack("!IHHI", 0, kind, subtype, len(body)) + body


def table_dump(peer, third_byte, attributes=SHORT_PATH):
    fields = bytes([192, 0, third_byte, 0]), 24, bytes([9, 9, 9, peer]), asn(peer), len(attributes)
    return record(12, 1, struct.pack("!4x4sB5x4sHH", *fields) + attributes)


def peer_index(*asns):
    peers = (struct.pack("!B4x4BI", 2, 9, 9, 9, n, each) for n, each in enumerate(asns))
    return record(13, 1, struct.pack("!6xH", len(asns)) + b"".join(peers))


def rib(third_byte, *peers, subtype=IPV4, length=24):
    path_id = bytes(4 * (subtype == ADD_PATH))
    route = bytes(4) + path_id + struct.pack("!H", len(LONG_PATH)) + LONG_PATH
    head = struct.pack("!4x4BH", length, 192, 0, third_byte, len(peers))
    return record(13, subtype, head + b"".join(struct.pack("!H", each) + route for each in peers))


OLD = table_dump(1, 1) + table_dump(2, 1) + table_dump(1, 2)
PEERS = peer_index(65001, 65002, 0)
FORMS = {
    "TABLE_DUMP": OLD,
    "TABLE_DUMP_V2": PEERS + rib(1, 0, 1) + rib(2, 0),
    "add-path": PEERS + rib(1, 0, 1, subtype=ADD_PATH) + rib(2, 0, subtype=ADD_PATH),
    "among other things": PEERS
    + rib(1, 2, 0, 1)
    + rib(3, 0, subtype=IPV6)
    + record(48, 0, b"?")
    + rib(2, 0),
    "gzip": gzip.compress(OLD),
    "bzip2": bz2.compress(OLD),
}


def read(tmp_path, content, most_peers=None):
    (tmp_path / "table").write_bytes(content)
    return tables.recorded(tables.Recording(tmp_path / "table", most_peers), first_router=4)


@pytest.mark.parametrize("form", FORMS)
def test_a_table_is_sent_with_long_as_numbers_and_its_sharing(tmp_path, form):
    first, second = read(tmp_path, FORMS[form])
    ((attributes, prefixes),) = first.routes.items()
    assert (first.router, first.asn, second.router, second.asn) == (4, 65001, 5, 65002)
    assert b"".join(prefixes) == encoding.nlri(["192.0.1.0/24", "192.0.2.0/24"])
    values = [each.value for each in parse_attributes(attributes)]
    assert values == [LONG_ASNS, bytes(map(int, address(4).split(".")))]
    assert signal.getsignal(signal.SIGPIPE) == signal.SIG_IGN


def test_the_first_peers_can_stand_for_all(tmp_path):
    assert [each.asn for each in read(tmp_path, OLD, most_peers=1)] == [65001]


BAD = {
    "empty": (b"", "has no IPv4 routes"),
    "text": (b"prefix,path\n192.0.2.0/24,65001\n", "cut short or is not MRT"),
    "cut in a header": (OLD + bytes(5), "cut short or is not MRT"),
    "cut in a record": (OLD[:-1], "cut short or is not MRT"),
    "cut archive": (gzip.compress(OLD)[:-12], "cannot read"),
    "cut attribute": (table_dump(1, 1, b"\x40\2\3\2\5\0"), "broken record at byte 0"),
    "no index": (rib(1, 0), "no PEER_INDEX_TABLE lists"),
    "only its own": (PEERS + rib(1, 2), "no IPv4 route from a peer"),
    "long prefix": (PEERS + rib(1, 0, length=40), "cannot read|broken record"),
}


@pytest.mark.parametrize("form", BAD)
def test_a_bad_table_gets_a_clear_error(tmp_path, form):
    content, complaint = BAD[form]
    with pytest.raises(LabError, match=complaint):
        read(tmp_path, content)
