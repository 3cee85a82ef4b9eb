# PicOS's pattern for IP routing: VLAN (10), Termination MAC (20), Unicast Routing (30) and Policy ACL (60).
# The tables and their order are Pica8's. Reconstructed: the fields, the registers and all sizes.
tables:
  - {name: vlan, match: [in_port, vlan_vid], kind: ternary, register_bits: 12, max_rules: 4096, next: [termination-mac]}
  - {name: termination-mac, match: [eth_type, eth_dst], reads: [vlan], kind: ternary, max_rules: 512, next: [unicast-routing]}
  - {name: unicast-routing, match: [ipv4_dst], kind: lpm, register_bits: 14, max_rules: 32768, next: [policy-acl]}
  - name: policy-acl
    match: [in_port, eth_type, ipv4_src, ipv4_dst, ip_proto, tp_src, tp_dst]
    reads: [unicast-routing]
    kind: ternary
    max_rules: 2048
    egress: true
