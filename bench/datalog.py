#!/usr/bin/env python3
"""Times `flowproof datalog` beside Soufflé's interpreter on seeded facts, and checks that both derive the same."""

import argparse
import random
import sys
import tempfile
from pathlib import Path

from measure import FLOWPROOF, measure, row, start_table

Facts = dict[str, list[tuple[int, ...]]]


def inputs(rng: random.Random) -> dict[str, Facts]:
    def tuples(count: int, *ranges: int) -> list[tuple[int, ...]]:
        return [tuple(rng.randrange(size) for size in ranges) for _ in range(count)]

    variables = 4000
    return {
        "closure": {"edge": tuples(8000, 2000, 2000)},
        "generation": {"parent": [(child, (child - 1) // 3) for child in range(1, 3280)]},
        "pointers": {"new": tuples(700, variables, 700), "assign": tuples(7000, variables, variables),
                     "load": tuples(60, variables, variables, 40), "store": tuples(60, variables, 40, variables)},
    }


def results(folder: Path) -> list[str]:
    return sorted(line for file in folder.glob("*.csv") for line in file.read_text().splitlines())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--souffle", default="souffle")
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    start_table("Program", "Tuples", "flowproof", "Soufflé", "Time against Soufflé's")
    with tempfile.TemporaryDirectory() as scratch:
        timed = []
        for name, facts in inputs(random.Random(1)).items():
            folder = Path(scratch, name)
            costs = []
            for side, command in (("ours", [FLOWPROOF, "datalog"]), ("peer", [options.souffle])):
                (folder / side).mkdir(parents=True)
                for relation, rows in facts.items():
                    (folder / f"{relation}.facts").write_text("".join("\t".join(map(str, r)) + "\n" for r in rows))
                program = str(Path(__file__).with_name("datalog") / f"{name}.dl")
                costs.append(measure([*command, program, "-F", str(folder), "-D", str(folder / side)], options.runs, 0))
            timed.append((folder, *costs))
        # Results are read only now, since a child's peak memory would count this process's too.
        for folder, ours, peer in timed:
            derived = results(folder / "ours")
            if derived != results(folder / "peer"):
                sys.exit(f"{folder.name}: the results differ")
            row(folder.name, f"{len(derived):,}", ours, peer, f"{ours.seconds / peer.seconds:.2f}")


if __name__ == "__main__":
    main()
