#!/usr/bin/env python3
"""Times `flowproof reach` on dumps of one bridge, beside one ofproto/trace for each pair of ports and ten services.

The baseline runs in a private Open vSwitch with dummy ports, and needs Debian's openvswitch-switch.

example: bench/reach.py small.flows.gz --large large.flows.gz --port vm1-2
"""

import argparse
import os
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import permutations
from pathlib import Path

from flow_changes import Dump, spell
from measure import FLOWPROOF, measure, row, start_table
from probes import Port, Probes

SERVICES: list[str] = [
    *(f"tcp,tcp_flags=2,tcp_src=40000,tcp_dst={port}" for port in (22, 80, 443, 3306, 5432, 8080)),
    *(f"udp,udp_src=40000,udp_dst={port}" for port in (53, 123, 161)),
    "icmp,icmp_type=8",
]


def run(environment: dict[str, str], command: str, *arguments: str, text: str = "") -> None:
    subprocess.run([*command.split(), *arguments], env=environment, input=text.encode(), check=True,
                   stdout=subprocess.DEVNULL)


@contextmanager
def switch(dump: Dump, ports: list[str]) -> Iterator[dict[str, str]]:
    """A bridge br0 with the dump's rules. Yields the environment in which the tools find it."""
    with tempfile.TemporaryDirectory() as folder:
        environment = os.environ | {f"OVS_{name}DIR": folder for name in ("RUN", "LOG", "DB", "SYSCONF")}
        environment["PATH"] += ":/usr/sbin"
        daemon = "--detach --pidfile -vconsole:off"
        run(environment, "ovsdb-tool create", f"{folder}/conf.db")
        run(environment, f"ovsdb-server {daemon}", f"--remote=punix:{folder}/db.sock")
        try:
            run(environment, "ovs-vsctl --no-wait init")
            run(environment, f"ovs-vswitchd {daemon} --enable-dummy=override --disable-system --disable-system-route")
            run(environment, "ovs-vsctl add-br br0 -- set bridge br0 datapath_type=dummy fail_mode=secure" + "".join(
                f" -- add-port br0 p{port} -- set interface p{port} type=dummy ofport_request={port}"
                for port in ports))
            groups = [line for line in dump.lines if line.lstrip().startswith("group_id=")]
            run(environment, "ovs-ofctl -O OpenFlow15 add-groups br0 -", text="\n".join(groups))
            run(environment, "ovs-ofctl -O OpenFlow15 add-flows br0 -", text="\n".join(map(str, dump.flows.values())))
            yield environment
        finally:
            for name in ("ovs-vswitchd", "ovsdb-server"):
                subprocess.run(["ovs-appctl", "-t", name, "exit"], env=environment, check=False)


def headers(sender: Port, receiver: Port, routers: set[str]) -> str:
    """Each port's own addresses, and the sender's router if the receiver is no neighbour."""
    source_mac, source = next(iter(sender.sources), ("02:00:00:00:00:01", "192.0.2.1"))
    target_mac, target = next(iter(receiver.sources), ("02:00:00:00:00:02", "192.0.2.2"))
    if target_mac not in sender.neighbours:
        target_mac = next((mac for mac in sender.neighbours if mac in routers), target_mac)
    return spell({"in_port": sender.entering["in_port"], "dl_src": source_mac, "dl_dst": target_mac,
                  "nw_src": source, "nw_dst": target, "nw_ttl": "64"})


def baseline(path: Path) -> str:
    dump = Dump(path)
    probes = Probes(dump)
    packets = [f"{service},{headers(sender, receiver, probes.routers)}"
               for sender, receiver in permutations(probes.ports, 2) for service in SERVICES]
    with switch(dump, [port.entering["in_port"] for port in probes.ports]) as environment:
        start = time.perf_counter()
        for packet in packets:
            run(environment, "ovs-appctl ofproto/trace br0", packet)
        return f"{time.perf_counter() - start:.0f} s for {len(packets):,} packets"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("small", type=Path, help="a dump with a port listing, for the matrix and the baseline")
    parser.add_argument("--large", help="a dump that is too large for the baseline")
    parser.add_argument("--port", default="1", help="the one sender in the large dump")
    parser.add_argument("--match", default="ip")
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    reach = [FLOWPROOF, "reach", "--match", options.match]
    start_table("Question", "flowproof", "ofproto/trace")
    row("Small, all pairs", measure([*reach, str(options.small)], options.runs, 0), baseline(options.small))
    if options.large:
        row("Large, one sender", measure([*reach, options.large, "--from", options.port], 1, 0), "")
        row("Large, all pairs", measure([*reach, options.large], 1, 0), "")


if __name__ == "__main__":
    main()
