#!/usr/bin/env python3
"""Times `flowproof audit` on fleets that are made from one dump, beside `equiv` run once for each switch.

Every switch has its own text: the rules are in another order, and priorities are spread differently. Some also have a
rule that forwards otherwise. The benchmark stops unless the audit finds exactly those.

example: bench/audit.py br0.flows --switches 1000 10000
"""

import argparse
import json
import random
import re
import subprocess
import tempfile
from pathlib import Path

from measure import FLOWPROOF, measure, row, start_table


def variant(lines: list[str], number: int, is_changed: bool) -> str:
    chance = random.Random(number)

    def shifted(found: re.Match[str]) -> str:
        priority = int(found[1])
        return f"priority={priority + number % 20_000 if priority < 40_000 else priority}"

    own = [re.sub(r"priority=(\d+)", shifted, line) for line in lines]
    if is_changed:
        own.append(f"table=0,priority=65000,in_port={1000 + number} actions=output:1")
    chance.shuffle(own)
    return "\n".join(own) + "\n"


def make_fleet(folder: Path, lines: list[str], switches: int, changed_share: float) -> int:
    """Returns how many behaviours the fleet has."""
    changed = set(random.Random(1).sample(range(1, switches), min(switches - 1, int(switches * changed_share))))
    for number in range(switches):
        (folder / f"s{number:05}.flows").write_text(variant(lines, number, number in changed))
    return 1 + len(changed)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("dump", type=Path, help="flows with no priority from 40000 to 60000")
    parser.add_argument("--switches", type=int, nargs="+", default=[1000])
    parser.add_argument("--changed", type=float, default=0.05, help="the share of switches that forward otherwise")
    options = parser.parse_args()
    lines = [line for line in options.dump.read_text().splitlines() if "actions=" in line]
    start_table("Switches", "First audit", "Second audit", "One `equiv` for each, estimated")
    for switches in options.switches:
        with tempfile.TemporaryDirectory() as scratch:
            fleet = Path(scratch, "fleet")
            fleet.mkdir()
            behaviours = make_fleet(fleet, lines, switches, options.changed)
            command = [FLOWPROOF, "audit", str(fleet), "--store", f"{scratch}/store", "--json"]
            first, second = measure(command, 1), measure(command, 1)
            groups = json.loads(subprocess.run(command, capture_output=True, check=False).stdout)["groups"]
            if len(groups) != behaviours:
                raise SystemExit(f"the audit found {len(groups)} groups, not {behaviours}")
            pair = measure([FLOWPROOF, "equiv", f"{fleet}/s00000.flows", f"{fleet}/s00001.flows"], 3)
            row(switches, first, second, f"{pair.seconds * switches:.0f} s")


if __name__ == "__main__":
    main()
