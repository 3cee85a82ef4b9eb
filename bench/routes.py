#!/usr/bin/env python3
"""Writes one routing table in each format, and times `flowproof equiv` on each beside the plain form.

The table has lines like `* 10.0.0.0/8 192.0.2.1 0 64500 i`.

example: bench/routes.py table.txt
"""

import argparse
import resource
import tempfile
from collections.abc import Callable
from pathlib import Path

from measure import FLOWPROOF, measure, row, start_table


def mask(prefix: str) -> str:
    bits = 0xFFFFFFFF << (32 - int(prefix.split("/")[1]))
    return ".".join(str(bits >> shift & 255) for shift in (24, 16, 8, 0))


def age(n: int) -> str:
    return f"{n % 24:02}:{n % 59:02}:{n % 53:02}"


def path(n: int) -> str:
    return f"64500 {3000 + n % 997} {n % 60013}"


# For each format: what stands before the routes, route number n to prefix p through gateway g, and what ends the file.
FORMATS: dict[str, tuple[str, Callable[[int, str, str], str], str]] = {
    "ip route": ("", lambda n, p, g: f"{p} via {g} dev eth0 proto bgp metric 20\n", ""),
    "ip -j route": (
        "[",
        lambda n, p, g: "," * (n > 0)
        + f'{{"dst":"{p}","gateway":"{g}","dev":"eth0","protocol":"bgp","metric":20,"flags":[]}}',
        "]\n",
    ),
    "route -n": (
        "Kernel IP routing table\nDestination     Gateway         Genmask         Flags Metric Ref    Use Iface\n",
        lambda n, p, g: f"{p.split('/')[0]:15} {g:15} {mask(p):15} UG    20     0        0 eth0\n",
        "",
    ),
    "FRR": ("", lambda n, p, g: f"B>* {p} [20/0] via {g}, eth0, weight 1, {age(n)}\n", ""),
    "IOS": ("", lambda n, p, g: f"B        {p} [20/0] via {g}, {age(n)}\n", ""),
    "NX-OS": (
        'IP Route Table for VRF "default"\n',
        lambda n, p, g: f"{p}, ubest/mbest: 1/0\n    *via {g}, [20/0], {age(n)}, bgp-64496, external, tag 64500\n",
        "",
    ),
    "show ip bgp": (
        "   Network            Next Hop            Metric LocPrf Weight Path\n",
        lambda n, p, g: f"*> {p:18} {g:19}      0             0 {path(n)} i\n",
        "",
    ),
    "bgpdump -m": (
        "",
        lambda n, p, g: f"TABLE_DUMP2|1700000000|B|192.0.2.1|64500|{p}|{path(n)}|IGP|{g}|0|0||NAG||\n",
        "",
    ),
    "CSV": ("Prefix,Next hop,Interface\n", lambda n, p, g: f"{p},{g},eth0\n", ""),
}


def user_seconds() -> float:
    return resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("table", type=Path)
    parser.add_argument("--runs", type=int, default=5)
    options = parser.parse_args()
    routes = [line.split()[1:3] for line in options.table.read_text().splitlines()]
    start_table("Format", "MB", "Time", "Ratio", "User CPU", "Ratio")

    def cost(file: Path) -> tuple[float, float]:
        before = user_seconds()
        seconds = measure([FLOWPROOF, "equiv", str(file), str(file)], options.runs, expected=0).seconds
        return seconds, (user_seconds() - before) / options.runs

    def report(name: str, file: Path, own: tuple[float, float]) -> None:
        cells = [cell for mine, base in zip(own, plain) for cell in (f"{mine:.2f} s", f"{mine / base:.1f}")]
        row(name, file.stat().st_size // 10**6, *cells)

    plain = cost(options.table)
    report("plain", options.table, plain)
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "routes")
        for name, (head, line, tail) in FORMATS.items():
            file.write_text(head + "".join(line(n, *route) for n, route in enumerate(routes)) + tail)
            # A reader that is fast and wrong is worth no time.
            measure([FLOWPROOF, "equiv", str(options.table), str(file)], 1, expected=0)
            report(name, file, cost(file))


if __name__ == "__main__":
    main()
