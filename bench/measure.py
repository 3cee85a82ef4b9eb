"""Times whole processes, start-up included, and prints the results as a Markdown table."""

import json
import os
import statistics
import subprocess
import sys
import time
from dataclasses import astuple, dataclass
from pathlib import Path

FLOWPROOF: str = str(Path(__file__).resolve().parent.parent / "flowproof")


@dataclass(frozen=True)
class Cost:
    """The median wall time of some runs, their highest peak of memory, and the last one's exit status."""

    seconds: float
    megabytes: int
    status: int

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes} MB"


def run_once(command: list[str]) -> Cost:
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, waited, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(waited)
    return Cost(time.perf_counter() - start, usage.ru_maxrss // 1024, process.returncode)


def measure(command: list[str], runs: int, expected: int | None = None) -> Cost:
    """Runs a command. A wrong answer is worth no time, so a status other than the expected one stops the benchmark."""
    times: list[float] = []
    peak = status = 0
    for _ in range(runs):
        # A child starts with its parent's peak of memory, so a small process starts the command.
        cost = Cost(*json.loads(subprocess.check_output([sys.executable, __file__, *command])))
        times.append(cost.seconds)
        status = cost.status
        peak = max(peak, cost.megabytes)
        if expected is not None and status != expected:
            sys.exit(f"{' '.join(command)} ended with status {status}, not {expected}")
    return Cost(statistics.median(times), peak, status)


def start_table(*columns: str) -> None:
    """Builds flowproof, so that no run is timed with the build, and prints the head of the table."""
    subprocess.run([FLOWPROOF, "--version"], check=True, stdout=subprocess.DEVNULL)
    row(*columns)
    row(*("---" for _ in columns))


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


if __name__ == "__main__":
    print(json.dumps(astuple(run_once(sys.argv[1:]))))
