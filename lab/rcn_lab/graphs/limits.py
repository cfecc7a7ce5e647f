"""How much of a file is read. Each limit is checked before the work that it bounds."""

import resource
from collections.abc import Iterator
from contextlib import contextmanager

from ..base.waiting import LabError

MEGABYTE = 1 << 20
# Once unpacked.
MOST_BYTES_OF_A_LIST, MOST_BYTES = 128 * MEGABYTE, 32 * MEGABYTE
MOST_LINKS = 2_000_000
MOST_LANES = 64
MOST_YAML_VALUES = 1_000_000
DEEPEST = 50
MOST_MEMORY = 4096 * MEGABYTE

TOO_DEEP = f"it nests more than {DEEPEST} levels deep, which is the limit"
TOO_MANY_LINKS = f"it has more than {MOST_LINKS:,} links, which is the limit"


@contextmanager
def memory_cap(subject: str) -> Iterator[None]:
    before = resource.getrlimit(resource.RLIMIT_DATA)
    cap = min(each for each in (MOST_MEMORY, *before) if each != resource.RLIM_INFINITY)
    resource.setrlimit(resource.RLIMIT_DATA, (cap, before[1]))
    try:
        yield
    except MemoryError:
        raise LabError(f"{subject}: reading it needs more than {cap // MEGABYTE:,} MB") from None
    finally:
        resource.setrlimit(resource.RLIMIT_DATA, before)
