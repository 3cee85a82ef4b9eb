#!/usr/bin/env python3
"""Times the shell on a store of 100 programs, 20 pipelines and 100,000 flows. The baseline is one `query` process for each."""

import os
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

from measure import FLOWPROOF, measure, row, start_table

EXAMPLES: Path = Path(FLOWPROOF).parent / "examples"
QUESTIONS: list[str] = [
    'fits("onPkt", Pipeline)',
    'why not fits("onPkt", "narrow4")',
    'closure(Pipeline, Table, "{srcIP, dstIP}")',
    'dominates("narrow9", "narrow4")',
    'fit("onPkt", "narrow4 with t2.register_bits=8", Verdict, _)',
    'sends(Switch, "7", Line, Match, Actions)',
]
END: str = 'egress("narrow4", "t3")'


def write_sources(folder: Path) -> list[str]:
    program = (EXAMPLES / "capacity/onPkt.route").read_text()
    pipeline = (EXAMPLES / "knowledge/narrow.yaml").read_text()
    texts = {"onPkt.route": program, "pairs.yaml": (EXAMPLES / "knowledge/pairs.yaml").read_text()}
    texts |= {f"p{n}.route": program.replace("values=10", f"values={n + 10}") for n in range(1, 100)}
    texts |= {f"narrow{n}.yaml": pipeline.replace("register_bits: 4", f"register_bits: {n}") for n in range(1, 20)}
    for switch in range(100):
        flows = (f"table={n % 4},ip,nw_dst=10.{switch}.{n // 250}.{n % 250} actions=dec_ttl,output:{n % 48 + 1}\n" for n in range(1000))
        texts[f"s{switch}.flows"] = "".join(flows)
    for name, text in texts.items():
        (folder / name).write_text(text)
    return [str(folder / name) for name in texts]


def ask(shell: subprocess.Popen[str], question: str) -> float:
    """Times a question together with one whose answer marks the end of its own."""
    assert shell.stdin and shell.stdout
    start = time.perf_counter()
    print(question, END, sep="\n", file=shell.stdin, flush=True)
    for line in shell.stdout:
        if line == f"flowproof> {END}\n":
            shell.stdout.readline()
            return time.perf_counter() - start
    raise SystemExit("the shell has ended")


def main() -> None:
    start_table("Step", "First time", "Warm", "As a process of its own")
    with tempfile.TemporaryDirectory() as scratch:
        store = ["--store", f"{scratch}/store"]
        row("`kb add`", measure([FLOWPROOF, "kb", "add", *write_sources(Path(scratch)), *store], 1, 0), "", "")
        shell = subprocess.Popen([FLOWPROOF, "shell", "--echo", *store], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        row("Start of the shell, to its first answer", f"{ask(shell, ''):.2f} s", "", "")
        for question in QUESTIONS:
            first = ask(shell, question)
            warm = statistics.median(ask(shell, question) for _ in range(5))
            alone = "" if question.startswith("why") else measure([FLOWPROOF, "query", question, *store], 1, 0)
            row(f"`{question}`", f"{first:.2f} s", f"{warm * 1000:.0f} ms", alone)
        assert shell.stdin
        shell.stdin.close()
        _, status, usage = os.wait4(shell.pid, 0)
        if status != 0:
            raise SystemExit("a question failed")
        row("Peak memory of the shell", f"{usage.ru_maxrss // 1024} MB", "", "")


if __name__ == "__main__":
    main()
