#!/usr/bin/env python3
"""Times `flowproof compile` on shortest paths between hosts, beside a table for each V node and beside one table."""

import json
import random
import subprocess
import tempfile
from pathlib import Path

from measure import FLOWPROOF, measure, row, start_table

PROGRAM: str = """
macTable = Map("hosts.csv")
shortestPath = Map("paths.csv")

def onPacket(srcMac, dstMac):
    sw = macTable[srcMac]
    dw = macTable[dstMac]
    if sw is None or dw is None:
        return Drop()
    return Forward(shortestPath[sw, dw])
"""


def write_program(folder: Path, hosts: int, switches: int) -> Path:
    chance = random.Random(1)
    addresses = (number.to_bytes(6, "big").hex(":") for number in chance.sample(range(1, 1 << 48), hosts))
    (folder / "hosts.csv").write_text("".join(f"{mac},{i % switches}\n" for i, mac in enumerate(addresses)))
    pairs = ((a, b) for a in range(switches) for b in range(switches))
    (folder / "paths.csv").write_text("".join(f"{a},{b},{chance.randint(1, 48)}\n" for a, b in pairs))
    program = folder / "paths.route"
    program.write_text(PROGRAM)
    return program


def main() -> None:
    start_table("Hosts", "Switches", "Options", "Rules", "Cost")
    cases = [(1000, 20, []), (1000, 20, ["--no-sharing", "--ovs-registers"]), (1000, 20, ["--single-table"]), (100_000, 100, [])]
    for hosts, switches, options in cases:
        with tempfile.TemporaryDirectory() as scratch:
            command = [FLOWPROOF, "compile", str(write_program(Path(scratch), hosts, switches)), *options]
            rules = json.loads(subprocess.run([*command, "--json"], capture_output=True, check=True).stdout)["rules"]
            row(hosts, switches, " ".join(options), rules, measure(command, 1, 0))


if __name__ == "__main__":
    main()
