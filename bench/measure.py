"""Times whole processes, start-up included, and prints the results as a Markdown table."""

import os
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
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


def measure(command: list[str], runs: int, expected: int | None = None) -> Cost:
    """Runs a command. A wrong answer is worth no time, so a status other than the expected one stops the benchmark."""
    times: list[float] = []
    peak = status = 0
    for _ in range(runs):
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, waited, usage = os.wait4(process.pid, 0)
        times.append(time.perf_counter() - start)
        status = process.returncode = os.waitstatus_to_exitcode(waited)
        peak = max(peak, usage.ru_maxrss // 1024)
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
