"""What bgpd says, under the names and in the units that Prometheus expects."""

from collections.abc import Iterator

from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, HistogramMetricFamily
from prometheus_client.core import Metric
from rcn_model.counters import Counter

from .bgpd import Instances

PREFIX = "bgpd_rcn_"
SESSION_STATES = "active", "down", "not-negotiated", "incompatible"
# The suffix of the base unit, and how many make one.
UNITS = {
    "milliseconds": ("_seconds", 1e3),
    "nanoseconds": ("_seconds", 1e9),
    "bytes": ("_bytes", 1),
    "": ("", 1),
}
# Prometheus keeps "_count" for histograms, takes "us" for a unit, and wants units last.
RENAMED = {
    "false-causes-about-us": "false-causes-about-self",
    "fast-reroute/class-count": "fast-reroute/classes",
    "fast-reroute/reroute-count": "fast-reroute/reroutes",
    "stream/bytes-waiting": "stream/waiting",
}


def _of_counter(counter: Counter, instances: Instances) -> Metric:
    suffix, per_unit = UNITS[counter.units]
    name = RENAMED.get(counter.path, counter.path).replace("/", "_").replace("-", "_")
    kind = CounterMetricFamily if counter.only_rises else GaugeMetricFamily
    family: CounterMetricFamily | GaugeMetricFamily = kind(
        PREFIX + name + suffix, counter.description, labels=["vrf"]
    )
    for vrf, instance in instances.items():
        if counter.path in instance["counters"]:
            family.add_metric([vrf], instance["counters"][counter.path] / per_unit)
    return family


def _gauge(name: str, description: str, *labels: str) -> GaugeMetricFamily:
    return GaugeMetricFamily(PREFIX + name, description, labels=["vrf", *labels])


def _health(instances: Instances) -> Iterator[Metric]:
    sessions = _gauge("sessions", "Sessions with RCN configured.", "state")
    warnings = _gauge("warning", "Its count in 'show bgp rcn summary'; 0 is well.", "warning")
    mechanisms = _gauge("mechanism_info", "Is in use.", "mechanism")
    for vrf, instance in instances.items():
        for state in SESSION_STATES:
            sessions.add_metric([vrf, state], instance["counters"].get(f"neighbors/{state}", 0))
        for warning in instance["warnings"]:
            warnings.add_metric([vrf, warning["name"]], warning["count"])
        for mechanism in instance["mechanisms"]:
            mechanisms.add_metric([vrf, mechanism], 1)
    yield from (sessions, warnings, mechanisms)


def _fast_reroute(instances: Instances) -> Iterator[Metric]:
    share = _gauge("fast_reroute_protected_ratio", "The share of prefixes that are protected.")
    durations = HistogramMetricFamily(
        f"{PREFIX}fast_reroute_duration_seconds",
        "From a failure until the kernel had taken the last group.",
        labels=["vrf"],
    )
    for vrf, instance in instances.items():
        counters, took = instance["counters"], instance["rerouteDurations"]
        if prefixes := counters["fast-reroute/prefixes"]:
            share.add_metric([vrf], counters["fast-reroute/protected"] / prefixes)
        buckets = [(str(each["withinUsecs"] / 1e6), each["count"]) for each in took["buckets"]]
        durations.add_metric([vrf], [*buckets, ("+Inf", took["count"])], took["totalUsecs"] / 1e6)
    yield from (share, durations)


def up(has_answered: bool) -> Metric:
    return GaugeMetricFamily(f"{PREFIX}up", "bgpd answered, and has the module.", int(has_answered))


def families(model: list[Counter], instances: Instances) -> Iterator[Metric]:
    # The others have never had anything of ours configured.
    instances = {vrf: each for vrf, each in instances.items() if each["counters"]}
    yield from _health(instances)
    yield from _fast_reroute(instances)
    for counter in model:
        yield _of_counter(counter, instances)
