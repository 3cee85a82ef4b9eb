#!/usr/bin/env python3
"""Times `compile` and `fit` on programs of real sizes, and sends packets through each result in Open vSwitch.

The baselines are a table for each map (--no-sharing) and one table (--single-table). Arguments choose rows by their words.
"""

import json
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from measure import FLOWPROOF, measure, row, start_table
from switch import private_switch
from workloads import Workload, firewall, learning_switch, router, shortest_paths

PACKETS: int = 300
FEW_HOSTS: Callable[[Path], Workload] = partial(shortest_paths, hosts=1000, switches=20)
CASES: list[tuple[str, Callable[[Path], Workload], str]] = [
    ("100,000 prefixes", router, "compile"),
    ("100,000 prefixes", router, "fit"),
    ("500-line ACL, 10,000 routes", firewall, "compile"),
    ("500-line ACL, 10,000 routes", firewall, "fit"),
    ("2,000 addresses, 20 VLANs", learning_switch, "compile"),
    ("2,000 addresses, 20 VLANs", learning_switch, "compile --single-table"),
    ("1,000 hosts, 20 switches", FEW_HOSTS, "compile"),
    ("1,000 hosts, 20 switches", FEW_HOSTS, "compile --no-sharing --ovs-registers"),
    ("100,000 hosts, 100 switches", partial(shortest_paths, hosts=100_000, switches=100), "compile"),
]


def agreeing(workload: Workload, flows: list[str], folder: Path) -> str:
    with private_switch(folder) as switch:
        switch.load(flows)
        for packet in (workload.sample() for _ in range(PACKETS)):
            if switch.outputs(packet) != workload.outputs(packet):
                sys.exit(f"Open vSwitch gives {switch.outputs(packet)} for {packet}, and the program {workload.outputs(packet)}")
    return f"{PACKETS} of {PACKETS}"


def main() -> None:
    start_table("Program", "Command", "Flows", "Cost", "Right in Open vSwitch")
    for name, make, words in CASES:
        if all(wanted in f"{name} {words}" for wanted in sys.argv[1:]):
            with tempfile.TemporaryDirectory() as scratch:
                workload = make(Path(scratch))
                timed = [FLOWPROOF, *words.split(), str(workload.program)]
                listing = timed
                if words == "fit":
                    timed = [*timed, str(workload.pipeline)]
                    listing = [FLOWPROOF, "compile", str(workload.program), "--pipeline", str(workload.pipeline)]
                flows = json.loads(subprocess.run([*listing, "--json"], capture_output=True, check=True).stdout)["flows"]
                row(name, f"`{words}`", f"{len(flows):,}", measure(timed, 1, 0), agreeing(workload, flows, Path(scratch)))


if __name__ == "__main__":
    main()
