"""Builds packets that are likely to meet a given flow, from the ports and addresses of its dump."""

import ipaddress
import random
import re
from dataclasses import dataclass

from flow_changes import ADDRESSES, CONSTANT, Dump, Flow, Match, agree, exact, spell, split_actions

HEADER = re.compile(r"(dl|nw|tp|arp|ipv6|icmp|nd|tcp|vlan)_\w+")
CARRIED = {"": ["tcp", "tcp", "udp", "icmp", "arp"], "ip": ["tcp", "tcp", "udp", "icmp"], "ipv6": ["tcp6", "udp6"]}


@dataclass(frozen=True)
class Port:
    """An ingress port, the registers that stand for it on the way in and out, and the addresses seen with them."""

    entering: Match
    leaving: Match
    sources: list[tuple[str, str]]
    neighbours: list[str]


class Probes:
    def __init__(self, dump: Dump) -> None:
        flows = list(dump.flows.values())
        matches = [exact(flow.match) for flow in flows]
        self.seen = {field: [flow.match[field] for flow in flows if field in flow.match]
                     for field in ("nw_src", "nw_dst", "ipv6_src", "ipv6_dst")}
        self.services = {name: sorted({flow.match.get("tp_dst", "80") for flow in flows
                                       if name in flow.match or f"{name}6" in flow.match})
                         for name in ("tcp", "udp", "sctp")}
        leaving = {found[1]: exact(flow.match) for flow in flows
                   if (found := re.search(r"output:(\d+)$", flow.actions))}
        senders = [match for match in matches if "dl_src" in match and match.get("nw_src", "0.0.0.0") != "0.0.0.0"]
        receivers = [match for match in matches if "dl_dst" in match]
        entering = {flow.match["in_port"]: constants(flow) for flow in flows
                    if flow.table == 0 and flow.match.get("in_port", "").isdigit()}
        self.ports = []
        for number, registers in (entering or {"1": {}}).items():
            context = registers | {"in_port": number}
            own = [m for m in senders if within(m, context)]
            closest = max((len(m.keys() & context.keys()) for m in own), default=0)
            sources = {(m["dl_src"], m["nw_src"]) for m in own if len(m.keys() & context.keys()) == closest}
            neighbours = {m["dl_dst"] for m in receivers if within(m, context)}
            self.ports.append(Port(context, leaving.get(number, {}), sorted(sources), sorted(neighbours)))
        # A router is a MAC address that the flows write as a source, and that no port has.
        written = {mac for flow in flows for mac in re.findall(r"set_field:([0-9a-f:]{17})->eth_src", flow.actions)}
        self.routers = written - {mac for port in self.ports for mac, _ in port.sources}

    def towards(self, flow: Flow, chance: random.Random) -> str:
        """Traffic between two ports that suit the flow, with the flow's own headers written over it."""
        wanted = {field: instance(field, value, chance) for field, value in flow.match.items()
                  if value and HEADER.fullmatch(field)}
        sender = self.port(chance, {wanted.get(f) for f in ("dl_src", "nw_src", "arp_spa")},
                           [port for port in self.ports if within(flow.match, port.entering)])
        receiver = self.port(chance, {wanted.get(f) for f in ("dl_dst", "nw_dst", "arp_tpa")},
                             [port for port in self.ports if within(flow.match, port.leaving)])
        source_mac, source = chance.choice(sender.sources or [("02:00:00:00:00:01", self.any("nw_src", chance))])
        target_mac, target = chance.choice(receiver.sources or [("02:00:00:00:00:02", self.any("nw_dst", chance))])
        routers = [mac for mac in sender.neighbours if mac in self.routers]
        if target_mac not in sender.neighbours and routers:
            target_mac = chance.choice(routers)
        packet = {"in_port": sender.entering["in_port"], "dl_src": source_mac, "dl_dst": target_mac}
        if "dl_type" in wanted:
            return spell(packet | wanted)
        protocol = next((field for field, value in flow.match.items() if not value), "")
        if protocol in CARRIED and "nw_proto" not in wanted:
            protocol = chance.choice(CARRIED[protocol])
        packet[protocol] = ""
        if protocol in ("arp", "rarp"):
            packet |= {"arp_op": "1", "arp_sha": source_mac, "arp_spa": source, "arp_tpa": target}
        elif protocol.endswith("6"):
            packet |= {field: self.any(field, chance) for field in ("ipv6_src", "ipv6_dst")} | {"nw_ttl": "64"}
        elif not protocol.startswith("mpls"):
            packet |= {"nw_src": source, "nw_dst": target, "nw_ttl": "64"}
        if (transport := protocol.removesuffix("6")) in self.services:
            service = instance("tp_dst", chance.choice(self.services[transport] or ["80"]), chance)
            packet |= {"tp_src": str(chance.randrange(32768, 61000)), "tp_dst": service}
        if transport == "tcp":
            packet["tcp_flags"] = "0x002"
        if protocol == "icmp":
            packet["icmp_type"] = "8"
        return spell({own_name(field, protocol): value for field, value in (packet | wanted).items()})

    def port(self, chance: random.Random, addresses: set[str | None], suited: list[Port]) -> Port:
        """Mostly a port that has one of the addresses, or the right registers; now and then any port."""
        owners = [port for port in self.ports if any(addresses.intersection(pair) for pair in port.sources)]
        likely = [port for port in owners if port in suited] or chance.choice((owners or suited, suited or owners))
        return chance.choice(likely if likely and chance.random() < 0.8 else self.ports)

    def any(self, field: str, chance: random.Random) -> str:
        fallback = "192.0.2.9" if field.startswith("nw") else "2001:db8::9"
        return instance(field, chance.choice(self.seen[field] or [fallback]), chance)


def own_name(field: str, protocol: str) -> str:
    """A match shares some names among protocols, but a packet must use those of its own."""
    if protocol == "icmp6":
        return field.replace("icmp_", "icmpv6_")
    return re.sub("^tp", protocol.removesuffix("6"), field) if protocol.startswith(("udp", "sctp")) else field


def constants(flow: Flow) -> Match:
    """The whole fields that a flow sets, spelled as a match on them is."""
    writes = filter(None, map(CONSTANT.fullmatch, split_actions(flow.actions)))
    return {re.sub(r"->(NXM_NX_|OXM_OF_)?|\[\]", "", write[4]).lower(): write[2] for write in writes if not write[3]}


def within(match: Match, context: Match) -> bool:
    return not match.keys().isdisjoint(context) and agree(context, match)


def instance(field: str, pattern: str, chance: random.Random) -> str:
    """One value that a pattern matches."""
    value, _, mask = pattern.partition("/")
    if field == "tcp_flags" and pattern[0] in "+-":
        return "|".join(re.findall(r"\+(\w+)", pattern)) or "0"
    if field in ADDRESSES and mask.isdigit():
        network = ipaddress.ip_network(pattern, strict=False)
        return str(network[chance.randrange(network.num_addresses)])
    if field.startswith("tp_") and mask:
        return str(int(value, 0) | chance.getrandbits(16) & ~int(mask, 0))
    return {"yes": "first", "not_later": "no"}.get(value, value)
