"""Reads a dump of Open vSwitch flows, and makes random one-rule changes to it that a switch will still load."""

import gzip
import ipaddress
import random
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import cycle
from pathlib import Path

Match = dict[str, str]  # A protocol's name, such as tcp, has the empty value.

STATISTIC = re.compile(r"\b(cookie|duration|n_packets|n_bytes|(idle|hard)_(age|timeout)|importance)=[^, ]*"
                       r"|\b(send_flow_rem|check_overlap|reset_counts|no_packet_counts|no_byte_counts)\b")
CONSTANT = re.compile(r"(set_field|load):(0x[0-9a-f]+|\d+)(?:/(0x[0-9a-f]+))?(->.*)")
# Other matches and actions may need these, so they are never widened or borrowed.
PREREQUISITES = {"dl_type", "nw_proto", "icmp_type", "icmp_code", "vlan_tci", "dl_vlan", "packet_type"}
ADDRESSES = {"nw_src", "nw_dst", "arp_spa", "arp_tpa", "ipv6_src", "ipv6_dst"}


@dataclass(frozen=True)
class Flow:
    table: int
    priority: int
    match: Match
    actions: str

    @staticmethod
    def parse(line: str) -> "Flow":
        head, _, actions = line.partition("actions=")
        match = dict(word.partition("=")[::2] for word in re.findall(r"[^,\s]+", STATISTIC.sub("", head)))
        return Flow(int(match.pop("table", 0)), int(match.pop("priority", 32768)), match, actions.strip())

    def __str__(self) -> str:
        match = spell({"priority": str(self.priority)} | self.match)
        return f" table={self.table}, {match} actions={self.actions}"

    def key(self) -> tuple[int, int, frozenset[tuple[str, str]]]:
        return self.table, self.priority, frozenset(self.match.items())

    def prerequisites(self) -> set[tuple[str, str]]:
        reads_tuple = re.search("ct_(nw|ipv6|tp)_", f"{' '.join(self.match)} {self.actions}".lower())
        needed = PREREQUISITES | ({"ct_state"} if reads_tuple else set())
        return {(field, value) for field, value in self.match.items() if not value or field in needed}

    def free_fields(self) -> list[str]:
        needed = self.prerequisites()
        return [field for field, value in self.match.items() if (field, value) not in needed]


@dataclass(frozen=True)
class Change:
    """Maps the index of each changed line to the flows that stand in its place."""

    kind: str
    lines: dict[int, list[Flow]]


class Dump:
    def __init__(self, path: Path) -> None:
        data = path.read_bytes()
        self.lines = (gzip.decompress(data) if path.suffix == ".gz" else data).decode().splitlines()
        self.flows = {index: Flow.parse(line) for index, line in enumerate(self.lines)
                      if "actions=" in line and not line.lstrip().startswith(("group_id=", "#"))}
        self.keys = {flow.key() for flow in self.flows.values()}
        self.tables: dict[int, list[int]] = defaultdict(list)
        for index, flow in self.flows.items():
            self.tables[flow.table].append(index)

    def text(self, edits: dict[int, list[str]]) -> str:
        return "".join(f"{new}\n" for index, line in enumerate(self.lines) for new in edits.get(index, [line]))

    def after(self, change: Change) -> str:
        return self.text({index: [str(flow) for flow in flows] for index, flows in change.lines.items()})

    def removed(self, change: Change) -> list[Flow]:
        return [self.flows[index] for index, flows in change.lines.items() if self.flows[index] not in flows]

    def added(self, change: Change) -> list[Flow]:
        return [flow for index, flows in change.lines.items() for flow in flows if flow != self.flows[index]]

    def donors(self, flow: Flow) -> list[Flow]:
        """The flows of the same table whose matches and actions are valid in this one."""
        given = flow.prerequisites()
        return [other for other in map(self.flows.__getitem__, self.tables[flow.table])
                if other.prerequisites() <= given]


def spell(match: Match) -> str:
    return ",".join(f"{field}={value}" if value else field for field, value in match.items())


def exact(match: Match) -> Match:
    return {field: value for field, value in match.items() if value and "/" not in value and field != "ct_state"}


def agree(a: Match, b: Match) -> bool:
    """Whether no field has one exact value here and another there."""
    theirs = exact(b)
    return all(theirs.get(field, value) == value for field, value in exact(a).items())


def split_actions(actions: str) -> list[str]:
    parts, depth = [""], 0
    for character in actions:
        depth += (character == "(") - (character == ")")
        if character == "," and depth == 0:
            parts.append("")
        else:
            parts[-1] += character
    return parts


def delete(dump: Dump, index: int, chance: random.Random) -> dict[int, list[Flow]]:
    return {index: []}


def add(dump: Dump, index: int, chance: random.Random) -> dict[int, list[Flow]]:
    """A flow just above or below this one, for the same packets or for some of them."""
    flow = dump.flows[index]
    donors = dump.donors(flow)
    donor = chance.choice(donors)
    fields = [field for field in donor.free_fields() if field not in flow.match and field != "conj_id"]
    match = flow.match | {field: donor.match[field] for field in chance.sample(fields, min(1, len(fields)))}
    priority = min(max(flow.priority + chance.choice((1, 1, -1)), 0), 65535)
    actions = chance.choice(("drop", flow.actions, chance.choice(donors).actions))
    return {index: [flow, Flow(flow.table, priority, match, actions)]}


def widen(dump: Dump, index: int, chance: random.Random) -> dict[int, list[Flow]]:
    """Drops one field, or frees the low bits of an address or a port."""
    flow = dump.flows[index]
    if not (fields := flow.free_fields()):
        return {}
    field, match = chance.choice(fields), dict(flow.match)
    value, _, mask = match[field].partition("/")
    if field in ADDRESSES and (not mask or mask.isdigit() and int(mask) > 8) and chance.random() < 0.7:
        match[field] = str(ipaddress.ip_network(match[field], strict=False).supernet(chance.choice((1, 2, 8))))
    elif field in ("tp_src", "tp_dst") and chance.random() < 0.7:
        bits = int(mask or "0xffff", 0)
        bits &= bits - 1
        match[field] = f"{int(value, 0) & bits:#x}/{bits:#x}"
    else:
        del match[field]
    return {index: [replace(flow, match=match)]}


def change_action(dump: Dump, index: int, chance: random.Random) -> dict[int, list[Flow]]:
    """Drops the packet, borrows a neighbour's actions, leaves one action out, or flips a bit of a constant."""
    flow = dump.flows[index]
    actions = split_actions(flow.actions)
    choices = [["drop"], [chance.choice(dump.donors(flow)).actions]]
    at = chance.randrange(len(actions))
    if len(actions) > 1 and not re.match("(push|pop)_(vlan|mpls)|encap|decap", actions[at]):
        choices.append(actions[:at] + actions[at + 1:])
    if constant := CONSTANT.fullmatch(actions[at]):
        verb, value, mask, target = constant.groups()
        bits = int(mask or "1", 0)
        flipped = f"{verb}:{int(value, 0) ^ (bits & -bits):#x}{f'/{mask}' if mask else ''}{target}"
        choices.append([*actions[:at], flipped, *actions[at + 1:]])
    return {index: [replace(flow, actions=",".join(chance.choice(choices)))]}


def swap(dump: Dump, index: int, chance: random.Random) -> dict[int, list[Flow]]:
    """Exchanges priorities with a flow that asks for no other exact value, so that the two often overlap."""
    flow = dump.flows[index]
    rivals = [at for at in dump.tables[flow.table]
              if dump.flows[at].priority != flow.priority and agree(flow.match, dump.flows[at].match)]
    if not rivals:
        return {}
    rival = dump.flows[at := chance.choice(rivals)]
    return {index: [replace(flow, priority=rival.priority)], at: [replace(rival, priority=flow.priority)]}


KINDS: dict[str, Callable[[Dump, int, random.Random], dict[int, list[Flow]]]] = {
    "delete": delete, "add": add, "widen": widen, "action": change_action, "swap": swap}


def changes(dump: Dump, seed: int) -> Iterator[Change]:
    """Changes of each kind in turn, without end. None replaces a flow that it does not name."""
    chance, indices = random.Random(seed), list(dump.flows)
    for kind, make in cycle(KINDS.items()):
        for _ in range(1000):
            change = Change(kind, make(dump, chance.choice(indices), chance))
            removed, added = dump.removed(change), dump.added(change)
            freed = {flow.key() for flow in removed}
            if (removed or added) and all(flow.key() in freed or flow.key() not in dump.keys for flow in added):
                yield change
                break
        else:
            raise ValueError(f"the dump allows no change of the kind '{kind}'")
