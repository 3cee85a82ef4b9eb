#!/usr/bin/env python3
"""Times `flowproof audit`, beside `equiv` run once for each switch. It stops unless the audit finds just what was planted.

A fleet is one of:
  DUMP    copies of one dump, each with its rules in another order and with other priorities; some have a rule more
  DESIGN  switches that differ by design, of one of the designs of fleets.py
  FOLDER  a fleet as it is: FOLDER/dumps with the strays in FOLDER/faults.json, or else any folder of dumps

example: bench/audit.py br0.flows tunnel --switches 100 1000
"""

import argparse
import json
import random
import re
import subprocess
import tempfile
from pathlib import Path

import fleets
from measure import FLOWPROOF, measure, row, start_table

CHANGED_SHARE = 0.05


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


def write_copies(dump: Path, folder: Path, switches: int) -> None:
    """The dump must have no priority from 40000 to 60000."""
    lines = [line for line in dump.read_text().splitlines() if "actions=" in line]
    changed = set(random.Random(1).sample(range(1, switches), int(switches * CHANGED_SHARE)))
    (folder / "dumps").mkdir(parents=True)
    for number in range(switches):
        (folder / f"dumps/s{number}.flows").write_text(variant(lines, number, number in changed))
    (folder / "faults.json").write_text(json.dumps({f"s{number}": "a rule more" for number in changed}))


def time_fleet(name: str, folder: Path, scratch: str) -> None:
    faults = folder / "faults.json"
    dumps = folder / "dumps" if faults.exists() else folder
    command = [FLOWPROOF, "audit", str(dumps), "--json"]
    stored = [*command, "--store", f"{scratch}/store"]
    alone, first, second = measure(command, 1), measure(stored, 1), measure(stored, 1)
    switches = json.loads(subprocess.run(stored, capture_output=True, check=False).stdout)["switches"]
    strays = {switch["name"] for switch in switches if switch["stray"]}
    if faults.exists() and strays != set(json.loads(faults.read_text())):
        raise SystemExit(f"the strays of {name} are not those that were planted: {sorted(strays)}")
    pair = measure([FLOWPROOF, "equiv", *map(str, sorted(dumps.iterdir())[:2])], 3)
    row(name, len(switches), alone, first, second, f"{pair.seconds * len(switches):.0f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("fleets", nargs="+", metavar="FLEET")
    parser.add_argument("--switches", type=int, nargs="+", default=[1000], help="for a dump or a design")
    options = parser.parse_args()
    start_table("Fleet", "Switches", "Audit", "Into a new store", "Again", "One `equiv` for each, estimated")
    for fleet in options.fleets:
        for switches in [0] if Path(fleet).is_dir() else options.switches:
            with tempfile.TemporaryDirectory() as scratch:
                folder = Path(scratch, "fleet") if switches else Path(fleet)
                if fleet in fleets.DESIGNS:
                    fleets.write(fleets.DESIGNS[fleet], folder, switches, seed=1)
                elif switches:
                    write_copies(Path(fleet), folder, switches)
                time_fleet(Path(fleet).name, folder, scratch)


if __name__ == "__main__":
    main()
