#!/usr/bin/env python3
"""Times the exact τ of onPkt with 32-bit addresses and 10,000 hosts. The baseline is the same program with 50 addresses."""

from pathlib import Path

from measure import FLOWPROOF, measure, row, start_table

EXAMPLES: Path = Path(FLOWPROOF).parent / "examples/capacity"


def main() -> None:
    start_table("Fields", "32-bit addresses", "50 addresses")
    for fields in ["srcIP", "dstIP,dstPort", "srcIP,srcPort,dstIP", None]:
        options = ["--fields", fields] if fields else []
        costs = [
            measure([FLOWPROOF, "capacity", str(EXAMPLES / program), *options], 3, 0)
            for program in ("onPkt32.route", "onPkt.route")
        ]
        row(fields or "each alone, and all", *costs)


if __name__ == "__main__":
    main()
