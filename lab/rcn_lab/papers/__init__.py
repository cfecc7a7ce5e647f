"""Each paper's headline experiment, with its own settings. docs/papers.md discusses the results."""

from collections.abc import Callable

from . import assertions, large_failures, modified_bgp, root_cause, route_change_origin
from .reproduction import Reproduction

# Each takes the most runs for one point.
PAPERS: dict[str, Callable[[int], Reproduction]] = {
    "root-cause-notification": root_cause.reproduce,
    "consistency-assertions": assertions.reproduce,
    "large-scale-failures": large_failures.reproduce,
    "route-change-origin": route_change_origin.reproduce,
    "modified-bgp": modified_bgp.reproduce,
}
