"""Runs a trial on real bgpd processes."""

import time
import zlib
from collections import defaultdict
from ipaddress import IPv4Address
from statistics import mean

from ..base.waiting import LabError, wait_for
from ..bgp import encoding
from ..bgp.messages import NOTICE, UPDATE, Update, parse_update
from ..net import daemon, sandboxed
from ..net.capture import Capture, SeenMessage
from ..net.namespace import Namespace
from ..net.network import SILENCE, Network, Routes
from ..traffic.probe import Outages, Probe
from ..traffic.proving import FLOWS, PATIENCE, wait_until_idle
from . import real_config
from .bench import Bench
from .tables import OUTSIDE_OF_TABLES, TABLES, Tables, host_in, named_prefixes
from .trial import AsPath, Outage, Result, Setup, Trial


def _wait_for_kernels(network: Network, tables: Tables) -> None:
    if tables.feeder_of:
        running = network.running().values()
        wait_until_idle([each.pid for router in running for each in router.processes()], running)


def _read_while_busy(network: Network, capture: Capture) -> None:
    """A busy bgpd takes so long to answer a question that the capture would overflow meanwhile."""

    def is_idle() -> bool:
        has_news = capture.poll()
        return not (has_news or any(each.is_working() for each in network.running().values()))

    time.sleep(SILENCE)
    wait_for("the routers to rest", is_idle, PATIENCE, every=SILENCE)


def _converge(network: Network, trial: Trial, tables: Tables) -> None:
    """MRAI is set last, since it would make this slow."""
    setup = trial.setup
    network.settle()
    for index, origin in enumerate(setup.origins):
        for router in origin.routers:
            network.configure(router, *real_config.network_lines(setup, index, router))
    tables.feed(network)
    network.settle()
    _wait_for_kernels(network, tables)
    paced = {router: mrai for router in network.routers if (mrai := setup.mrai_of(router))}
    for router, mrai in paced.items():
        others = real_config.external(setup, router)
        network.configure(
            router, *(f"neighbor {{{n}}} advertisement-interval {mrai:.0f}" for n in others)
        )
    if paced:
        network.settle()
    levels = {"degree-mrai": "mrai degree intervals", "dynamic-mrai": "mrai dynamic levels"}
    adaptive = (
        setup.tuning.values(levels[each])[-1] / 1000 for each in levels if trial.variant.uses(each)
    )
    time.sleep(max([0, *paced.values(), *adaptive]))  # so that the event meets idle timers


class _Traffic:
    """Some flows from each sender to each destination."""

    def __init__(self, network: Network, setup: Setup, tables: Tables) -> None:
        destinations = list(enumerate(setup.origins[: setup.destinations]))
        pairs = [(n, s) for n, each in destinations for s in setup.senders if s not in each.routers]
        hosts = [tables.hosts(n, max(1, FLOWS // max(1, len(pairs)))) for n, _ in destinations]
        self._flows = [(index, sender, host) for index, sender in pairs for host in hosts[index]]
        self._destinations = len(destinations)
        sinks: dict[Namespace, list[str]] = defaultdict(list)
        for index, origin in destinations:
            for router in origin.routers:
                sinks[network.namespaces[router]] += hosts[index]
        self._probe = Probe([(network.namespaces[s], host) for _, s, host in self._flows], sinks)
        network.callback(self._probe.close)
        time.sleep(0.1)  # for ARP
        self._before = self._probe.take_outages() if self._flows else []
        flows = zip(self._flows, self._before)
        to_table = [was for (*_, host), was in flows if IPv4Address(host) in TABLES]
        if tables.feeder_of and to_table and all(was is None for was in to_table):
            raise LabError(
                f"no sender reaches the table even before the failure. It lies in {TABLES}, which"
                " your filters may drop: let it through, or leave out --prefixes"
            )

    def _outage(self, index: int, after: Outages) -> Outage:
        lost, cut_off = defaultdict(list), set()
        for (destination, sender, _), was, outages in zip(self._flows, self._before, after):
            if destination == index and was is not None:
                cut_off.add(sender) if outages is None else lost[sender].append(sum(outages))
        worst = {sender: max(times) for sender, times in lost.items()}
        sender = max(worst, key=worst.__getitem__, default=0)
        # Of the flows that ECMP sent the failed way.
        total = sum(mean([each for each in times if each] or [0]) for times in lost.values())
        return Outage(worst.get(sender, 0), sender, total, len(lost), sorted(cut_off - set(lost)))

    def outages(self) -> list[Outage]:
        after = self._probe.take_outages() if self._flows else []
        self._probe.close()
        return [self._outage(index, after) for index in range(self._destinations)]


def _happen(network: Network, setup: Setup, tables: Tables) -> float:
    """Returns when."""
    withdrawal = tables.withdrawal() if setup.event.is_withdrawal else {}
    began = time.time()
    network.kill(setup.event.routers)
    for near, far in setup.event.links:
        network.fail_link(near, far)
    for router in setup.origins[0].routers if setup.event.is_withdrawal else ():
        network.configure(router, *(f"no network {each}" for each in named_prefixes(setup, 0)))
    for feeder, messages in withdrawal.items():
        feeder.send(messages)
    return began


def _routes(network: Network, tables: Tables) -> dict[int, Routes]:
    """Of a large table, only how many each neighbour has sent."""
    if not tables.feeder_of:
        return network.routes()
    parts = [network.routes(each) for each in OUTSIDE_OF_TABLES]
    return {
        number: {
            **{prefix: paths for part in parts for prefix, paths in part[number].items()},
            **{name: [str(each.get("pfxRcd"))] for name, each in router.summary()["peers"].items()},
        }
        for number, router in network.running().items()
    }


def _has_routes(update: bytes) -> bool:
    """Our networks carry only IPv4."""
    return update[:2] != b"\0\0" or len(update) > 4 + int.from_bytes(update[2:4], "big")


def _as_path(update: Update) -> AsPath:
    """Our networks make only one AS_SEQUENCE."""
    (value,) = (each.value for each in update.attributes if each.type == 2)
    return [int.from_bytes(value[at : at + 4], "big") for at in range(2, len(value), 4)]


def _best(paths: list[str]) -> AsPath | None:
    best = [path.rstrip("*").split() for path in paths if path.endswith("*")]
    return list(map(int, filter(str.isdecimal, best[0]))) if best else None


def _said(
    updates: list[SeenMessage], watched: dict[str, int], prefix: str, began: float
) -> list[tuple[float, int, AsPath | None]]:
    said, packed = [], encoding.nlri([prefix])
    for message in (each for each in updates if each.sender in watched and packed in each.body):
        update = parse_update(message.body)
        if prefix in update.announced + update.withdrawn:
            path = _as_path(update) if prefix in update.announced else None
            said.append((message.time - began, watched[message.sender], path))
    return said


def _network(trial: Trial, tables: Tables) -> Network:
    setup, deployed = trial.setup, trial.deployed()

    def flavour_of(router: int) -> daemon.Flavour | None:
        if router not in setup.graph:
            return None
        return daemon.MODULE_ONLY if router in deployed else daemon.STOCK

    def config(router: int) -> list[str]:
        feeder = tables.feeder_of.get(router)
        return list(real_config.config(trial, router, router in deployed, feeder))

    if setup.has_kernels:
        return Bench(tables.graph, setup.event, flavour_of, config)
    return Network(setup.graph, flavour_of, config)


def _measure(trial: Trial) -> Result:
    setup, tables = trial.setup, Tables(trial.setup)
    graph, prefix = setup.graph, named_prefixes(setup, 0)[0]
    with _network(trial, tables) as network:
        _converge(network, trial, tables)
        unreached = [n for n, held in _routes(network, tables).items() if prefix not in held]
        traffic = _Traffic(network, setup, tables) if setup.senders else None
        pings = {
            source: network.ping(source, setup.origin, host_in(prefix), setup.ping_interval)
            for source in setup.ping_sources
            if source not in unreached and isinstance(network, Bench)
        }
        capture = network.capture()
        began = _happen(network, setup, tables)
        if tables.feeder_of:
            _read_while_busy(network, capture)
        network.wait_until_quiet(capture, 900 + 200 * max(map(setup.mrai_of, graph)))
        _wait_for_kernels(network, tables)

        outages, routes = traffic.outages() if traffic else [], _routes(network, tables)
        owners = {each: a for a in graph for b in graph[a] for each in network.addresses_of(a, b)}
        seen = [
            each for each in capture.messages() if {each.sender, each.receiver} <= owners.keys()
        ]
        updates = [each for each in seen if each.kind == UPDATE and _has_routes(each.body)]
        watched = {each: router for each, router in owners.items() if router in setup.watched}
        return Result(
            seconds=max((each.time for each in updates), default=began) - began,
            updates=len(updates),
            other_messages=sum(each.kind in (UPDATE, NOTICE) for each in seen) - len(updates),
            pings_lost=sum(
                ping.lost() for source, ping in pings.items() if prefix in routes[source]
            ),
            unreached=unreached,
            digest=zlib.crc32(repr([sorted(held.items()) for held in routes.values()]).encode()),
            best=[_best(routes.get(router, {}).get(prefix, [])) for router in setup.watched],
            said=_said(updates, watched, prefix, began),
            outages=outages,
        )


def run(trial: Trial) -> Result:
    return sandboxed.call(_measure, trial, f"the trial of {trial.variant.name}")
