"""Records in plain words."""

from datetime import datetime

from .decoding import Record

HAPPENINGS = {
    "ROUTE": "lost its route, or the route got worse",
    "LINK": "lost its link to {far_end}",
    "ROUTER": "is dead, says {reported_by}",
    "NETWORK": "stopped originating routes",
    "SESSION_DOWN": "lost its session with {neighbor}",
    "LOCAL_WITHDRAWAL": "stopped originating routes",
    "PLAIN_WITHDRAWAL": "lost a route from {neighbor}, and heard of no cause",
    "WORSE_ROUTE": "saw a route from {neighbor} get worse, and heard of no cause",
}
# Only the speaker itself reports these.
FIRST_HAND = "SESSION_DOWN", "LOCAL_WITHDRAWAL", "PLAIN_WITHDRAWAL", "WORSE_ROUTE"


def moment(timestamp: str) -> datetime:
    return datetime.fromisoformat(timestamp).replace(tzinfo=None)


def clock(timestamp: str) -> str:
    return moment(timestamp).isoformat(" ", "milliseconds")


def speaker(message: Record | None) -> str:
    return f"{message['routerId']} (AS {message['asn']})" if message else "an unknown router"


def router(source: Record) -> str:
    vrf = f" vrf {source['vrf']}" if source["vrf"] != "default" else ""
    return f"{source['hostname']} {speaker(source['speaker'])}{vrf}".lstrip()


def neighbor(message: Record | None) -> str:
    if not message:
        return "this router"
    known_as = ", ".join(filter(None, (message["hostname"], message["description"])))
    return f"{message['name']} ({known_as})" if known_as else str(message["name"])


def happening(cause: Record) -> str:
    what = HAPPENINGS.get(cause["kind"], "did something that this reader does not know").format(
        far_end=speaker(cause.get("farEnd")),
        reported_by=speaker(cause.get("reportedBy")),
        neighbor=neighbor(cause.get("neighbor")),
    )
    return f"{speaker(cause['speaker'])} {what}"


def effects(cause: Record) -> str:
    prefixes, skipped = int(cause["prefixes"]), int(cause["pathsSkipped"])
    parts = [cause["firstPrefix"] or "no prefixes"]
    if prefixes > 1:
        parts[0] += f" and {prefixes - 1} more"
    parts.append(f"{skipped} path{'s' * (skipped != 1)} skipped")
    if avoidable := int(cause["pathsAvoidable"]):
        parts[-1] += f", and {avoidable} only watched"
    if "neighbor" in cause and cause["kind"] not in FIRST_HAND:
        parts.append(f"heard from {neighbor(cause['neighbor'])}")
    return "; ".join(parts)


def _body(record: Record) -> str:
    if (cause := record.get("rootCause")) is not None:
        again = ", new totals" * cause["isUpdate"]
        return f"cause {cause['id']}{again}: {happening(cause)}; {effects(cause)}"
    if (reroute := record.get("reroute")) is not None:
        took = int(reroute["durationUs"]) / 1000
        return f"reroute {reroute['id']}: {reroute['text']}" + f" Took {took:.1f} ms." * bool(took)
    if (change := record.get("mraiChange")) is not None:
        return (
            "MRAI: level {previousLevel} to {level}, {previousIntervalMs} ms to {intervalMs} ms;"
            " unfinished work {unfinishedWorkMs} ms; degree {degree}"
        ).format(**change)
    if (counters := record.get("counters")) is not None:
        moved = sorted(f"{name}={n}" for name, n in counters["values"].items() if int(n))
        return f"counters: {' '.join(moved) or 'all 0'}"
    if (gap := record.get("gap")) is not None:
        return f"GAP: {gap['recordsLost']} records were lost before this one"
    return "a kind of record that this reader does not know"


def line(record: Record) -> str:
    return f"{clock(record['time'])}  {router(record['source'])}  {_body(record)}"
