#!/usr/bin/env python3
"""Times `flowproof equiv` on random one-rule changes to a flow dump, and checks its verdicts in Open vSwitch.

A replayable difference must make different frames leave. After `equivalent`, probes that are steered at the changed
rule must make the same frames leave. The status is 1 if a check fails, or if the command gives no verdict at all.

example: bench/mutations.py br-int.flows.gz path/to/ovs-run --seed 2 --count 50
"""

import argparse
import json
import random
import re
import runpy
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from contextlib import ExitStack
from itertools import islice
from pathlib import Path
from typing import Any

from flow_changes import Change, Dump, Flow, changes
from measure import FLOWPROOF
from probes import Probes

TIMEOUT = 10
MARK = "cookie=0xc4a96ed0c4a96ed"
Frames = list[tuple[int, str]]


class Referee:
    """Checks verdicts in a private Open vSwitch, and counts the checks."""

    def __init__(self, dump: Dump, switch: Any, probes: int) -> None:
        self.dump, self.switch, self.probe_count = dump, switch, probes
        self.probes = Probes(dump)
        self.counts: Counter[str] = Counter()

    def check(self, change: Change, answer: dict[str, Any], chance: random.Random) -> list[str]:
        """The packets that contradict the answer."""
        same = answer["verdict"] == "equivalent"
        if same:
            flows = self.dump.removed(change) + self.dump.added(change)
            packets = [self.probes.towards(flows[n % len(flows)], chance) for n in range(self.probe_count)]
        else:
            packets = [each["packet"] for each in answer.get("differences", []) if each["replayable"]]
        malformed = [packet for packet in packets if not self.can_build(packet)]
        packets = [packet for packet in dict.fromkeys(packets) if packet not in malformed]
        sides = ({index: [self.dump.flows[index]] for index in change.lines}, change.lines)
        before, after = (self.run(side, packets) for side in sides)
        failed = [packet for packet, (a, _), (b, _) in zip(packets, before, after) if (a == b) != same]
        if not same:
            failed += malformed
            self.counts.update({"replays": len(packets) + len(malformed), "failed replays": len(failed)})
        else:
            self.counts.update({"probes": len(packets), "failed probes": len(failed)})
            self.counts["met"] += sum(a or b for (_, a), (_, b) in zip(before, after))
            self.counts["forwarded"] += sum(bool(frames) for frames, _ in before)
        return failed

    def can_build(self, packet: str) -> bool:
        """Whether ovs-ofctl can make a frame with these headers; it cannot for every valid match."""
        try:
            self.switch.call("ovs-ofctl", "compose-packet", re.sub(r"\b(in_port|dl_vlan1)=\w+,?", "", packet))
            return True
        except RuntimeError:
            return False

    def run(self, lines: dict[int, list[Flow]], packets: list[str]) -> list[tuple[Frames, bool]]:
        """What leaves a fresh switch for each packet, and whether the packet met one of these flows."""
        ruleset = self.dump.text({index: [f"{MARK},{flow}" for flow in flows] for index, flows in lines.items()})
        ruleset = ruleset.replace("/0x3f->ip_dscp", "->ip_dscp")  # ovs-ofctl prints this mask, but does not read it.
        self.switch.load(ruleset)
        size, results = self.total("flow_count"), []
        for packet in packets:
            if self.total("flow_count") != size:  # The last packet made the switch learn a flow.
                self.switch.load(ruleset)
            self.switch.call("ovs-appctl", "dpctl/flush-conntrack")
            hits = self.total("packet_count", f"{MARK}/-1")
            frames = self.switch.send(packet)
            self.switch.call("ovs-appctl", "revalidator/purge")  # Brings the flows' counters up to date.
            results.append((frames, self.total("packet_count", f"{MARK}/-1") > hits))
        return results

    def total(self, counter: str, *match: str) -> int:
        return int(re.findall(rf"{counter}=(\d+)", self.switch.ofctl("dump-aggregate", "br0", *match))[0])


def compare(command: list[str], before: Path, after: Path) -> tuple[dict[str, Any], float]:
    """The answer of one whole process, and its wall time."""
    start = time.perf_counter()
    done = subprocess.run([*command, "equiv", before, after, "--json", "--timeout", str(TIMEOUT)],
                          capture_output=True, text=True)
    seconds = time.perf_counter() - start
    try:
        return {"verdict": "error"} | json.loads(done.stdout), seconds
    except json.JSONDecodeError:
        print(done.stderr, end="", file=sys.stderr)
        return {"verdict": "error"}, seconds


def keep(dump: Dump, chosen: dict[str, Change], folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "before.flows").write_text(dump.text({}))
    index = []
    for name, change in chosen.items():
        (folder / f"{name}.flows").write_text(dump.after(change))
        index.append(f"{name} at line {', '.join(str(line + 1) for line in change.lines)}")
        index += [f"  -{flow}" for flow in dump.removed(change)] + [f"  +{flow}" for flow in dump.added(change)]
    (folder / "index.txt").write_text("\n".join(index) + "\n")


def judge(dump: Dump, chosen: dict[str, Change], referee: Referee | None, options: argparse.Namespace,
          folder: Path) -> bool:
    """Prints a line for each change and a summary, and tells whether all went well."""
    command = shlex.split(options.command)
    subprocess.run([*command, "--version"], check=True, stdout=subprocess.DEVNULL)  # No run is timed with the build.
    before, after = folder / "before.flows", folder / "after.flows"
    before.write_text(dump.text({}))
    verdicts: Counter[str] = Counter()
    times: dict[str, float] = {}
    failures = ties = 0
    for name, change in chosen.items():
        after.write_text(dump.after(change))
        answer, times[name] = compare(command, before, after)
        verdicts[answer["verdict"]] += 1
        is_tie = any("priority" in reason and "both match" in reason for reason in answer.get("reasons", []))
        ties += is_tie
        failed = referee.check(change, answer, random.Random(f"{options.seed} {name}")) if referee else []
        failures += len(failed)
        table = dump.flows[next(iter(change.lines))].table
        print(f"{name:11} table {table:<4}{answer['verdict']:11}{times[name]:6.2f} s{'  (a tie)' * is_tie}",
              *(f"\n  FAILED in Open vSwitch: {packet}" for packet in failed), flush=True)
    decided, worst = verdicts["equivalent"] + verdicts["different"], max(times, key=times.__getitem__)
    print(f"Decided: {decided} of {len(times)} ({decided / len(times):.1%});",
          ", ".join(f"{count} {verdict}" for verdict, count in verdicts.most_common()))
    print(f"Undecided because the change makes rules tie: {ties}")
    print(f"Time: median {statistics.median(times.values()):.2f} s, worst {times[worst]:.2f} s ({worst})")
    if referee:
        counts = referee.counts
        print(f"Replays: {counts['replays']} checked, {counts['failed replays']} failed")
        print(f"Probes: {counts['probes']} checked, {counts['failed probes']} failed;",
              f"{counts['met']} met the changed rule, {counts['forwarded']} left on a port")
    return not failures and not verdicts["error"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("dump", type=Path, help="groups and flows as ovs-ofctl prints them, plain or gzipped")
    parser.add_argument("ovs_run", type=Path, nargs="?", help="the ovs-run script, which starts a private switch")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=200, help="the number of changes")
    parser.add_argument("--only", type=int, action="append", metavar="N", help="only this change; may be repeated")
    parser.add_argument("--probes", type=int, default=12, help="the packets to try after each `equivalent`")
    parser.add_argument("--command", default=shlex.quote(FLOWPROOF))
    parser.add_argument("--no-replay", action="store_true", help="check nothing in Open vSwitch")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="write the dumps and an index there, before any run")
    options = parser.parse_args()
    if not options.no_replay and not options.ovs_run:
        parser.error("name the ovs-run script, or pass --no-replay")
    if options.count < 1 or not all(1 <= number <= options.count for number in options.only or []):
        parser.error("changes are numbered from 1 to --count")
    try:
        dump = Dump(options.dump)
        if not dump.flows:
            raise ValueError("it holds no flows")
        chosen = {f"{number:03}-{change.kind}": change
                  for number, change in enumerate(islice(changes(dump, options.seed), options.count), 1)
                  if not options.only or number in options.only}
    except (OSError, ValueError) as error:
        parser.error(f"{options.dump}: {error}")
    if options.keep:
        keep(dump, chosen, options.keep)
    with ExitStack() as stack:
        referee = None
        if not options.no_replay:
            ovs = runpy.run_path(str(options.ovs_run))
            referee = Referee(dump, stack.enter_context(ovs["Switch"](ovs["ports_of"](dump.text({})))), options.probes)
        passed = judge(dump, chosen, referee, options, Path(stack.enter_context(tempfile.TemporaryDirectory())))
    sys.exit(0 if passed else 1)


if __name__ == "__main__":
    main()
