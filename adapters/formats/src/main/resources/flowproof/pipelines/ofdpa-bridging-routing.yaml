# The bridging-and-routing flow of Broadcom's OF-DPA: seven tables in five stages.
# Tables, jumps and fields follow its Table Type Pattern, with IPv4 only. Reconstructed: all sizes, and the registers,
# which stand for the VLAN that is assigned and the group that a forwarding table writes to the action set.
tables:
  - {name: ingress-port, match: [in_port], kind: ternary, max_rules: 2048, next: [vlan]}
  - {name: vlan, match: [in_port, vlan_vid], kind: ternary, register_bits: 12, max_rules: 16384, next: [termination-mac]}
  - name: termination-mac
    match: [in_port, eth_type, eth_dst]
    reads: [vlan]
    kind: ternary
    max_rules: 512
    next: [unicast-routing, multicast-routing, bridging, policy-acl]
  - {name: unicast-routing, match: [ipv4_dst], kind: lpm, register_bits: 14, max_rules: 32768, next: [policy-acl]}
  - name: multicast-routing
    match: [ipv4_src, ipv4_dst]
    reads: [vlan]
    kind: ternary
    register_bits: 12
    max_rules: 8192
    next: [policy-acl]
  - {name: bridging, match: [eth_dst], reads: [vlan], register_bits: 14, max_rules: 32768, next: [policy-acl]}
  - name: policy-acl
    match: [in_port, eth_type, eth_src, eth_dst, ipv4_src, ipv4_dst, ip_proto, ip_dscp, tp_src, tp_dst]
    reads: [vlan, unicast-routing, multicast-routing, bridging]
    kind: ternary
    max_rules: 2048
    egress: true
