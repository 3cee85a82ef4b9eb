"""Routing programs of real sizes, each with a plain Python function that says what it should do."""

import random
from collections.abc import Callable
from dataclasses import dataclass
from ipaddress import IPv4Address
from pathlib import Path

Packet = dict[str, int]
Prefix = tuple[int, int]
PORTS: int = 48
LENGTHS: dict[int, int] = {8: 1, 12: 5, 16: 60, 18: 40, 20: 110, 22: 240, 23: 200, 24: 1200, 32: 10}


@dataclass(frozen=True)
class Workload:
    """A program on disk. `sample` draws a packet that is likely to matter, and `outputs` gives its ports."""

    program: Path
    pipeline: Path | None
    sample: Callable[[], Packet]
    outputs: Callable[[Packet], set[str]]


def text(prefix: Prefix) -> str:
    return f"{IPv4Address(prefix[0])}/{prefix[1]}"


def shorten(address: int, length: int) -> Prefix:
    return address >> (32 - length) << (32 - length), length


def within(prefix: Prefix, chance: random.Random) -> int:
    return prefix[0] | chance.getrandbits(32 - prefix[1])


def mac(number: int) -> str:
    return number.to_bytes(6, "big").hex(":")


def write(path: Path, content: str) -> Path:
    path.write_text(content)
    return path


def write_routes(folder: Path, count: int, chance: random.Random) -> dict[Prefix, int]:
    """Next hops are drawn freely, which leaves nothing to aggregate."""
    routes: dict[Prefix, int] = {}
    while len(routes) < count:
        length = chance.choices(list(LENGTHS), list(LENGTHS.values()))[0]
        routes[shorten(chance.randrange(1 << 24, 224 << 24), length)] = chance.randint(1, PORTS)
    write(folder / "routes.csv", "".join(f"{text(prefix)},{port}\n" for prefix, port in routes.items()))
    return routes


def routed(routes: dict[Prefix, int], packet: Packet) -> set[str]:
    prefixes = (shorten(packet["nw_dst"], length) for length in range(32, -1, -1))
    return next(({str(routes[prefix])} for prefix in prefixes if prefix in routes), set())


def router(folder: Path, count: int = 100_000) -> Workload:
    chance = random.Random(1)
    routes = write_routes(folder, count, chance)
    prefixes = [*routes, *[(0, 0)] * (count // 5)]
    return Workload(
        write(folder / "router.route", 'fib = Map("routes.csv")\n\ndef router(dstIP):\n    return Forward(fib[dstIP])\n'),
        write(folder / "lpm.yaml", f"tables:\n  - {{name: routes, match: [dstIP], kind: lpm, max_rules: {count}, egress: true}}\n"),
        lambda: {"in_port": 99, "nw_proto": 6, "nw_dst": within(chance.choice(prefixes), chance)},
        lambda packet: routed(routes, packet),
    )


@dataclass(frozen=True)
class Line:
    """A line of an ACL. A port of 0 is any."""

    source: Prefix
    target: Prefix
    protocol: int
    port: int
    permits: bool

    def code(self) -> str:
        tests = [f"srcIP in {text(self.source)}"] * (self.source[1] > 0) + [f"dstIP in {text(self.target)}"] * (self.target[1] > 0)
        tests += [f"ipProto == {self.protocol}"] + [f"dstPort == {self.port}"] * (self.port > 0)
        return f"    if {' and '.join(tests)}:\n        return {'Forward(fib[dstIP])' if self.permits else 'Drop()'}\n"

    def matches(self, packet: Packet) -> bool:
        addresses = shorten(packet["nw_src"], self.source[1]), shorten(packet["nw_dst"], self.target[1])
        return addresses == (self.source, self.target) and packet["nw_proto"] == self.protocol and self.port in (0, packet["tp_dst"])


def firewall(folder: Path, lines: int = 500, count: int = 10_000) -> Workload:
    """Two lines in five permit. One in five leaves an address open, and one in five the port."""
    chance = random.Random(2)
    routes = write_routes(folder, count, chance)
    prefixes = list(routes)
    acl: list[Line] = []
    for _ in range(lines):
        ends = [shorten(within((10 << 24, 8), chance), chance.choice([16, 20, 24, 32])), chance.choice(prefixes)]
        if chance.random() < 0.2:
            ends[chance.randrange(2)] = (0, 0)
        port = chance.choice([0, 22, 443, chance.randrange(1, 1024), chance.randrange(1, 65536)])
        acl.append(Line(ends[0], ends[1], chance.choice([6, 17]), port, chance.random() < 0.4))
    code = 'fib = Map("routes.csv")\n\ndef firewall(srcIP, dstIP, ipProto, dstPort):\n'
    tables = """tables:
  - {name: acl, match: [srcIP, dstIP, ipProto, srcPort, dstPort], kind: ternary, max_rules: 1024, next: [routes], egress: true}
  - {name: routes, match: [dstIP], kind: lpm, max_rules: 16384, egress: true}
"""

    def sample() -> Packet:
        line = chance.choice(acl)
        target = line.target if line.target[1] and chance.random() < 0.8 else chance.choice(prefixes)
        addresses = {"nw_src": within(line.source, chance), "nw_dst": within(target, chance)}
        return {"in_port": 99, **addresses, "nw_proto": line.protocol, "tp_dst": line.port or 80}

    return Workload(
        write(folder / "firewall.route", code + "".join(line.code() for line in acl) + "    return Forward(fib[dstIP])\n"),
        write(folder / "acl-lpm.yaml", tables),
        sample,
        lambda packet: routed(routes, packet) if next((line.permits for line in acl if line.matches(packet)), True) else set(),
    )


def learning_switch(folder: Path, count: int = 2000, vlans: int = 20) -> Workload:
    chance = random.Random(3)
    hosts = {(10 + i % vlans, 2 << 40 | chance.getrandbits(40)): chance.randint(1, PORTS) for i in range(count)}
    write(folder / "macs.csv", "".join(f"{vlan},{mac(address)},{port}\n" for (vlan, address), port in hosts.items()))
    code = """macs = Map("macs.csv")

def bridge(in_port, vlan_vid, srcMac, dstMac):
    if macs[vlan_vid, srcMac] != in_port:
        return Controller()
    if macs[vlan_vid, dstMac] is None:
        return Flood()
    return Forward(macs[vlan_vid, dstMac])
"""
    keys = list(hosts)

    def sample() -> Packet:
        vlan, source = chance.choice(keys)
        target = chance.choice([key for key in keys if key[0] == vlan] if chance.random() < 0.7 else keys)[1]
        port = hosts[vlan, source] if chance.random() < 0.8 else chance.randint(1, PORTS)
        return {"in_port": port, "dl_vlan": vlan, "dl_src": source, "dl_dst": target}

    def outputs(packet: Packet) -> set[str]:
        if hosts.get((packet["dl_vlan"], packet["dl_src"])) != packet["in_port"]:
            return {"CONTROLLER"}
        return {str(hosts.get((packet["dl_vlan"], packet["dl_dst"]), "FLOOD"))}

    return Workload(write(folder / "bridge.route", code), None, sample, outputs)


def shortest_paths(folder: Path, hosts: int, switches: int) -> Workload:
    chance = random.Random(1)
    places = {address: i % switches for i, address in enumerate(chance.sample(range(1, 1 << 48), hosts))}
    ports = {(a, b): chance.randint(1, PORTS) for a in range(switches) for b in range(switches)}
    write(folder / "hosts.csv", "".join(f"{mac(address)},{switch}\n" for address, switch in places.items()))
    write(folder / "paths.csv", "".join(f"{a},{b},{port}\n" for (a, b), port in ports.items()))
    code = """macTable = Map("hosts.csv")
shortestPath = Map("paths.csv")

def onPacket(srcMac, dstMac):
    sw = macTable[srcMac]
    dw = macTable[dstMac]
    if sw is None or dw is None:
        return Drop()
    return Forward(shortestPath[sw, dw])
"""
    addresses = list(places)
    return Workload(
        write(folder / "paths.route", code),
        None,
        lambda: {"in_port": 99, "dl_src": chance.choice(addresses), "dl_dst": chance.choice(addresses)},
        lambda packet: {str(ports[places[packet["dl_src"]], places[packet["dl_dst"]]])},
    )
