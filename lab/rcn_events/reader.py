"""The records of any number of streams, with a complaint for whatever is missing."""

import sys
from collections import defaultdict
from typing import Iterator

from .decoding import Damage, Decoder, Record
from .inputs import Chunks
from .words import router


class Reader:
    def __init__(self) -> None:
        self.met_damage = False
        self._latest: dict[str, tuple[str, int]] = {}

    def records(self, chunks: Chunks) -> Iterator[Record]:
        decoders: dict[str, Decoder] = defaultdict(Decoder)
        for name, chunk in chunks:
            for item in [chunk] if isinstance(chunk, str) else decoders[name].feed(chunk):
                if isinstance(item, (Damage, str)):
                    self.met_damage = True
                    print(f"rcn-events: {name}: {item}", file=sys.stderr)
                else:
                    self._check_sequence(name, item)
                    yield item
            if chunk == b"":
                del decoders[name]

    def _check_sequence(self, name: str, record: Record) -> None:
        """bgpd cannot know of records that it wrote to a collector which then died."""
        source, started = router(record["source"]), record["source"].get("started")
        sequence = int(record["sequence"])
        started_before, previous = self._latest.get(source, (None, sequence))
        missing = sequence - previous - 1 - int(record.get("gap", {}).get("recordsLost", 0))
        if started == started_before and missing > 0:
            message = f"{missing} records of {source} are missing before number {sequence}"
            print(f"rcn-events: {name}: {message}", file=sys.stderr)
        self._latest[source] = started, sequence
