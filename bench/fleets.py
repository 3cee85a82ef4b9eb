#!/usr/bin/env python3
"""Writes a fleet of switches that differ by design, some with a planted fault and some with a harmless oddity.

FOLDER/dumps gets the switches, and FOLDER/faults.json says which have which fault. Each switch has at most one.

example: bench/fleets.py tunnel FOLDER --switches 60 --seed 2
"""

import argparse
import json
import random
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

Rule = tuple[int, int, str, str]
FAULTS_PER_FLEET = 4


def mac(chance: random.Random) -> str:
    return "fa:16:" + chance.randbytes(4).hex(":")


def tunnel(number: int, chance: random.Random, flaw: str) -> tuple[list[Rule], list[str]]:
    """A tunnel bridge with its own networks, peers and remote addresses, which learns and answers ARP."""
    peers = list(range(2, 2 + chance.randint(3, 14)))
    networks = list(enumerate(chance.sample(range(5000, 5040), chance.randint(2, 7)), start=1))
    learn = (
        f"learn(table=20,hard_timeout=300,priority=1,cookie={number},NXM_OF_VLAN_TCI[0..11],NXM_OF_ETH_DST[]=NXM_OF_ETH_SRC[],"
        "load:0->NXM_OF_VLAN_TCI[],load:NXM_NX_TUN_ID[]->NXM_NX_TUN_ID[],output:NXM_OF_IN_PORT[])"
    )
    rules: list[Rule] = [
        (0, 1, "in_port=1", "resubmit(,2)"),
        (2, 1, "dl_dst=00:00:00:00:00:00/01:00:00:00:00:00", "resubmit(,20)"),
        (2, 1, "dl_dst=01:00:00:00:00:00/01:00:00:00:00:00", "resubmit(,22)"),
        (2, 0 if flaw == "ARP below the flood" else 2, "arp,dl_dst=ff:ff:ff:ff:ff:ff", "resubmit(,21)"),
        (4, 0, "", "output:1" if flaw == "unknown keys let in" else "drop"),
        (10, 1, "", "output:1" if flaw == "no learning" else f"{learn},output:1"),
        (20, 0, "", "resubmit(,22)"),
        (21, 0, "", "resubmit(,22)"),
    ]
    if flaw != "harmless: no final drop":
        rules.append((22, 0, "", "drop"))
    rules += [(0, 1, f"in_port={port}", "resubmit(,4)") for port in peers[flaw == "a peer is not heard" :]]
    for vlan, key in networks:
        own = flaw if vlan == 2 else ""
        rules.append((4, 1, f"tun_id={key + 100 * (own == 'wrong key received')}", f"mod_vlan_vid:{vlan},resubmit(,10)"))
        outputs = ",".join(f"output:{port}" for port in peers[own == "a flood skips a peer" :])
        if own != "a network is not flooded":
            sent = networks[0][1] if own == "a flood has another network's key" else key
            rules.append((22, 1, f"dl_vlan={vlan}", f"strip_vlan,set_tunnel:{sent},{outputs}"))
        for host in range(chance.randint(1 if own else 0, 5)):
            remote, address, odd = mac(chance), f"10.{key % 256}.{number % 256}.{host + 2}", own if host == 0 else ""
            steps = [] if odd == "a tag is not stripped" else ["strip_vlan"]
            steps.insert(0 if odd == "harmless: other order" else len(steps), f"set_tunnel:{key}")
            rules.append((20, 2, f"dl_vlan={vlan},dl_dst={remote}", ",".join([*steps, f"output:{chance.choice(peers)}"])))
            answer = "10.255.0.1" if odd == "ARP answers for another address" else address
            reply = f"set_field:2->arp_op,set_field:{remote}->arp_sha,set_field:{answer}->arp_spa,IN_PORT"
            rules.append((21, 1, f"arp,dl_vlan={vlan},arp_tpa={address}", reply))
    return rules, []


def edge(number: int, chance: random.Random, flaw: str) -> tuple[list[Rule], list[str]]:
    """A router with port security, filters of its own beside common ones, next hops, a select group and optional DHCP."""
    own_mac, subnet = mac(chance), f"10.{number >> 8}.{number & 255}"
    hops = [(port, mac(chance)) for port in chance.sample(range(49, 57), chance.randint(2, 4))]
    rules: list[Rule] = [
        (0, 0, "", "drop"),
        (1, 1, "ip", "goto_table:2"),
        (2, 0, "ip", "group:7"),
        (2, 24, f"ip,nw_dst={subnet}.0/24", "CONTROLLER:128"),
        (1, 60, "tcp,nw_src=192.0.2.0/24,tp_dst=22", "goto_table:2"),
        (1, 70 if flaw == "the exception is hidden" else 50, "tcp,tp_dst=22", "drop"),
    ]
    blocked = [135, 4450 if flaw == "a filter has the wrong port" else 445, *chance.sample(range(8000, 8020), chance.randint(0, 4))]
    rules += [(1, 50, f"tcp,tp_dst={port}", "drop") for port in blocked]
    rules += [(0, 10, f"in_port={port}", "goto_table:1") for port, _ in hops]
    if chance.random() < 0.5:
        rules += [(0, 90, "udp,tp_src=68,tp_dst=67", "CONTROLLER:65535"), (0, 80, "udp,tp_src=67", "drop")]
    if flaw == "a back door":
        rules.append((0, 99, "tcp,nw_src=203.0.113.9", "goto_table:2"))
    if flaw == "harmless: a hidden rule":
        rules.append((1, 5, "tcp,nw_src=203.0.113.9,tp_dst=135", "output:3"))
    for index, port in enumerate(chance.sample(range(1, 49), chance.randint(4, 30))):
        host, address, odd = mac(chance), f"{subnet}.{port + 1}", flaw if index == 0 else ""
        source = "" if odd == "a port may spoof" else f",nw_src={address}"
        rules.append((0, 20, f"ip,in_port={port},dl_src={host}{source}", "goto_table:1"))
        if odd != "a host has no route":
            outputs = f"output:{port}" + (",output:60" if odd == "a host is mirrored" else "")
            rules.append((2, 32, f"ip,nw_dst={address}", f"dec_ttl,mod_dl_src:{own_mac},mod_dl_dst:{host},{outputs}"))
    for index, network in enumerate(chance.sample(range(256), chance.randint(8, 20))):
        port, hop = hops[index % len(hops)]
        hop = hops[1][1] if index == 0 and flaw == "a route has another port's next hop" else hop
        length = chance.choice((16, 20, 22))
        rules.append((2, length, f"ip,nw_dst=172.{network}.0.0/{length}", f"dec_ttl,mod_dl_src:{own_mac},mod_dl_dst:{hop},output:{port}"))
    hops[0] = (hops[0][0], mac(chance)) if flaw == "a bucket has a stale next hop" else hops[0]
    buckets = [f"bucket=actions=dec_ttl,mod_dl_src:{own_mac},mod_dl_dst:{hop},output:{port}" for port, hop in hops]
    return rules, [",".join(["group_id=7,type=select", *buckets])]


@dataclass(frozen=True)
class Design:
    switch: Callable[[int, random.Random, str], tuple[list[Rule], list[str]]]
    faults: tuple[str, ...]
    oddities: tuple[str, ...]


DESIGNS = {
    "tunnel": Design(
        tunnel,
        (
            "ARP below the flood",
            "unknown keys let in",
            "no learning",
            "a peer is not heard",
            "wrong key received",
            "a flood skips a peer",
            "a network is not flooded",
            "a flood has another network's key",
            "a tag is not stripped",
            "ARP answers for another address",
        ),
        ("harmless: no final drop", "harmless: other order"),
    ),
    "edge": Design(
        edge,
        (
            "the exception is hidden",
            "a filter has the wrong port",
            "a back door",
            "a port may spoof",
            "a host has no route",
            "a host is mirrored",
            "a route has another port's next hop",
            "a bucket has a stale next hop",
        ),
        ("harmless: a hidden rule",),
    ),
}


def write(design: Design, folder: Path, switches: int, seed: int) -> None:
    chance = random.Random(seed)
    flaws = [*chance.sample(design.faults, FAULTS_PER_FLEET), *design.oddities]
    planted = dict(zip(chance.sample(range(1, switches + 1), len(flaws)), flaws))
    (folder / "dumps").mkdir(parents=True)
    for number in range(1, switches + 1):
        rules, groups = design.switch(number, chance, planted.get(number, ""))
        scale = chance.choice((1, 10, 100))
        lines = [f"table={table},priority={priority * scale} {match} actions={actions}" for table, priority, match, actions in rules]
        chance.shuffle(lines)
        (folder / f"dumps/sw{number}.flows").write_text("\n".join(groups + lines) + "\n")
    faults = {f"sw{number}": flaw for number, flaw in planted.items() if flaw in design.faults}
    (folder / "faults.json").write_text(json.dumps(faults, indent=1) + "\n")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("design", choices=DESIGNS)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--switches", type=int, default=60)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    write(DESIGNS[options.design], options.folder, options.switches, options.seed)
