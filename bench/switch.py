"""A private Open vSwitch in a folder, with Unix sockets only and no kernel module."""

import os
import re
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from ipaddress import IPv4Address
from pathlib import Path

from workloads import Packet, mac


class Switch:
    def __init__(self, folder: Path) -> None:
        folders = {f"OVS_{name}DIR": str(folder) for name in ("RUN", "LOG", "DB", "SYSCONF")}
        self.environment = {**os.environ, **folders, "PATH": os.environ["PATH"] + ":/usr/sbin"}

    def run(self, *command: str, given: str = "") -> str:
        return subprocess.run(command, input=given, env=self.environment, text=True, capture_output=True, check=True).stdout

    def load(self, flows: list[str]) -> None:
        self.run("ovs-ofctl", "-O", "OpenFlow13", "--bundle", "add-flows", "br0", "-", given="\n".join(flows) + "\n")

    def outputs(self, packet: Packet) -> set[str]:
        """The output actions that the switch runs for a packet."""
        words = ["ip"] if "nw_dst" in packet else []
        for field, value in packet.items():
            shown = mac(value) if field in ("dl_src", "dl_dst") else IPv4Address(value) if field in ("nw_src", "nw_dst") else value
            words.append(f"{'udp_dst' if field == 'tp_dst' and packet['nw_proto'] == 17 else field}={shown}")
        trace = self.run("ovs-appctl", "ofproto/trace", "br0", ",".join(words))
        return {port or name for port, name in re.findall(r"^ +(?:output:(\d+)|(FLOOD|CONTROLLER))", trace, re.MULTILINE)}


@contextmanager
def private_switch(folder: Path) -> Iterator[Switch]:
    switch = Switch(folder)
    switch.run("ovsdb-tool", "create", f"{folder}/conf.db")
    switch.run("ovsdb-server", "--detach", "--pidfile", f"--remote=punix:{folder}/db.sock")
    try:
        switch.run("ovs-vsctl", "--no-wait", "init")
        switch.run("ovs-vswitchd", "--enable-dummy=override", "--disable-system", "--disable-system-route", "--detach", "--pidfile")
        try:
            switch.run("ovs-vsctl", "add-br", "br0", "--", "set", "bridge", "br0", "datapath_type=dummy", "fail_mode=secure")
            yield switch
        finally:
            switch.run("ovs-appctl", "-t", "ovs-vswitchd", "exit")
    finally:
        switch.run("ovs-appctl", "-t", "ovsdb-server", "exit")
