"""Writes the samples in this folder. Run it here, with a Python that has os-ken."""
import json
import pickle

from os_ken.ofproto import ofproto_v1_3 as of, ofproto_v1_3_parser as p


def flow(table, priority, match, *instructions):
    return p.OFPFlowStats(table_id=table, priority=priority, match=p.OFPMatch(**match), instructions=list(instructions))


def apply(*actions):
    return p.OFPInstructionActions(of.OFPIT_APPLY_ACTIONS, list(actions))


flows = [
    flow(0, 9, dict(in_port=1, vlan_vid=0x1005, eth_type=0x800, ipv4_dst="10.0.0.0/8"),
         p.OFPInstructionGotoTable(1), p.OFPInstructionWriteMetadata(1 << 63, 1 << 63),
         apply(p.OFPActionPopVlan(), p.OFPActionSetField(eth_dst="0a:00:00:00:00:01")), p.OFPInstructionMeter(3)),
    flow(0, 8, dict(in_port_nxm=0xfffe), apply(p.OFPActionOutput(of.OFPP_CONTROLLER, 128))),
    flow(1, 7, dict(metadata=(1 << 63, 1 << 63)),
         p.OFPInstructionActions(of.OFPIT_WRITE_ACTIONS, [p.OFPActionGroup(4)]),
         p.OFPInstructionActions(of.OFPIT_CLEAR_ACTIONS, [])),
]
groups = [p.OFPGroupDescStats(of.OFPGT_FF, 4, [p.OFPBucket(watch_port=2, actions=[p.OFPActionOutput(2)])])]

for protocol in range(6):
    with open(f"protocol{protocol}.pickle", "wb") as out:
        pickle.dump((flows, groups) if protocol % 2 == 0 else dict(flow_stats=flows, group_desc=groups), out, protocol)
with open("jsondict.json", "w") as out:
    out.write("[\n" + ",\n".join(json.dumps(entry.to_jsondict()) for entry in flows + groups) + "\n]\n")
