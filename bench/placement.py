#!/usr/bin/env python3
"""Times `flowproof map --target rmt` on files of tables, beside the plain integer program of Jose et al. on HiGHS.

The baseline needs SciPy and PyYAML, and runs only for YAML files. The benchmark stops if the two optima differ.

example: bench/placement.py examples/placement/router.yaml
"""

import argparse
import json
import subprocess
import time
from collections import defaultdict
from math import ceil
from pathlib import Path
from typing import Any

import yaml
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import lil_matrix

from measure import FLOWPROOF, measure, row, start_table

STAGES: int = 32
LIMITS: dict[str, int] = {
    "sram": 106,
    "tcam": 16,
    "sram tables": 8,
    "tcam tables": 8,
    "sram units": 8,
    "tcam units": 8,
    "action bits": 1280,
}
Terms = dict[int, float]


class Model:
    """Integer variables from 0 to a bound, and sums that must not exceed a limit."""

    def __init__(self) -> None:
        self.bounds: list[int] = []
        self.rows: list[tuple[Terms, float]] = []

    def variable(self, most: int) -> int:
        self.bounds.append(most)
        return len(self.bounds) - 1

    def at_most(self, terms: Terms, limit: float) -> None:
        self.rows.append((terms, limit))

    def minimise(self, goal: int) -> int:
        matrix = lil_matrix((len(self.rows), len(self.bounds)))
        for index, (terms, _) in enumerate(self.rows):
            for variable, factor in terms.items():
                matrix[index, variable] = factor
        cost = [float(variable == goal) for variable in range(len(self.bounds))]
        limits = LinearConstraint(matrix.tocsr(), ub=[limit for _, limit in self.rows])
        return round(milp(cost, constraints=limits, integrality=1, bounds=Bounds(0, self.bounds)).fun)


def add_stage(model: Model, table: dict[str, Any], used: dict[str, Terms]) -> tuple[int, Terms]:
    """Returns whether the table is in the stage, and its entries there in thousands."""
    key, data = table["key_bits"], table.get("action_bits", 0)
    units = [("tcam", ceil(key / 40), 2)]
    if table["match"] == "exact":
        units += [("sram", n, 80 * n // key) for n in range(ceil(key / 80), max(4, ceil(key / 80)) + 1)]
    here = model.variable(1)
    matches = {memory: model.variable(1) for memory, _, _ in units}
    entries: Terms = {}
    for memory, blocks, thousands in units:
        count = model.variable(LIMITS[memory] // blocks)
        model.at_most({count: blocks, matches[memory]: -LIMITS[memory]}, 0)
        used[memory][count] = blocks
        entries[count] = thousands
    for memory, match in matches.items():
        model.at_most({match: 1, here: -1}, 0)
        used[f"{memory} tables"][match] = 1
        used[f"{memory} units"][match] = ceil(key / 80)
    if data:
        count = model.variable(LIMITS["sram"])
        used["sram"][count] = ceil(data / 80)
        used["action bits"][here] = data
        model.at_most({**entries, count: -(80 * ceil(data / 80) // data)}, 0)
    return here, entries


def plain_optimum(program: dict[str, Any]) -> int:
    model = Model()
    stages = model.variable(STAGES)
    used: list[dict[str, Terms]] = [defaultdict(dict) for _ in range(STAGES)]
    spans: dict[str, tuple[int, int]] = {}
    for table in program["tables"]:
        start, end = spans[table["name"]] = model.variable(STAGES), model.variable(STAGES)
        model.at_most({end: 1, stages: -1}, 0)
        missing: Terms = {}
        for stage in range(1, STAGES + 1):
            here, entries = add_stage(model, table, used[stage - 1])
            model.at_most({here: stage, end: -1}, 0)
            model.at_most({start: 1, here: STAGES}, stage + STAGES)
            missing |= {count: -thousands for count, thousands in entries.items()}
        model.at_most(missing, -ceil(table["entries"] / 1000))
    for sums in used:
        for name, terms in sums.items():
            model.at_most(terms, LIMITS[name])
    for each in program.get("dependencies", []):
        model.at_most({spans[each["from"]][1]: 1, spans[each["to"]][0]: -1}, -(each["kind"] in ("match", "action")))
    return model.minimise(stages)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("files", type=Path, nargs="+")
    start_table("Program", "Stages", "Lower bound", "Greedy", "flowproof", "Plain ILP")
    for file in parser.parse_args().files:
        command = [FLOWPROOF, "map", str(file), "--target", "rmt", "--json"]
        answer = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
        baseline = ""
        if file.suffix == ".yaml":
            start = time.perf_counter()
            optimum = plain_optimum(yaml.safe_load(file.read_text()))
            baseline = f"{time.perf_counter() - start:.1f} s"
            if optimum != answer["stages"]:
                raise SystemExit(f"{file}: the plain ILP needs {optimum} stages, and flowproof {answer['stages']}")
        row(file.name, answer["stages"], answer["lower_bound"], answer["greedy"], measure(command, 3, 0), baseline)


if __name__ == "__main__":
    main()
