#!/usr/bin/env python3
"""Times `flowproof equiv` on pairs of files, beside a peer.

example: bench/equivalence.py --peer 'check_equivalence -d {a} {b}' --pair before.flows after.flows
"""

import argparse
import shlex
from pathlib import Path

from measure import FLOWPROOF, measure, row, start_table


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--pair", nargs=2, action="append", required=True, metavar=("A", "B"))
    parser.add_argument("--ours", default="equiv {a} {b}", help="the arguments of flowproof")
    parser.add_argument("--peer", help="a command in which {a} and {b} stand for the files; it runs once")
    parser.add_argument("--runs", type=int, default=5)
    options = parser.parse_args()
    start_table("Pair", "flowproof", "Status", "Peer", "Ratio")
    for a, b in options.pair:
        ours = measure([FLOWPROOF, *(word.format(a=a, b=b) for word in shlex.split(options.ours))], options.runs)
        peer = options.peer and measure([word.format(a=a, b=b) for word in shlex.split(options.peer)], 1)
        beside = (f"{peer} (status {peer.status})", f"{peer.seconds / ours.seconds:.1f}") if peer else ("", "")
        row(f"{Path(a).name}, {Path(b).name}", ours, ours.status, *beside)


if __name__ == "__main__":
    main()
