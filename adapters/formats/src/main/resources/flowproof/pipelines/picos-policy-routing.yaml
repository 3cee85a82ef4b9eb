# PicOS's pattern for policy routing. Known: it has five tables and three paths.
# Reconstructed: all the rest, as IP routing with a policy table that may decide before the routing table.
tables:
  - {name: vlan, match: [in_port, vlan_vid], kind: ternary, register_bits: 12, max_rules: 4096, next: [termination-mac]}
  - name: termination-mac
    match: [eth_type, eth_dst]
    reads: [vlan]
    kind: ternary
    max_rules: 512
    next: [policy-routing, policy-acl]
  - name: policy-routing
    match: [ipv4_src, ipv4_dst, ip_proto, tp_src, tp_dst]
    kind: ternary
    register_bits: 12
    max_rules: 2048
    next: [unicast-routing, policy-acl]
  - {name: unicast-routing, match: [ipv4_dst], kind: lpm, register_bits: 14, max_rules: 32768, next: [policy-acl]}
  - name: policy-acl
    match: [in_port, eth_type, ipv4_src, ipv4_dst, ip_proto, tp_src, tp_dst]
    reads: [policy-routing, unicast-routing]
    kind: ternary
    max_rules: 2048
    egress: true
