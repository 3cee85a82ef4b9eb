# The data-centre overlay flow of Broadcom's OF-DPA: three tables in three stages.
# Tables and fields follow its Table Type Pattern. Reconstructed: all sizes, the register, which stands for the
# group that bridging writes to the action set, and the jump past bridging.
tables:
  - {name: ingress-port, match: [in_port], kind: ternary, max_rules: 2048, next: [bridging, policy-acl]}
  - {name: bridging, match: [tunnel_id, eth_dst], kind: ternary, register_bits: 14, max_rules: 32768, next: [policy-acl]}
  - name: policy-acl
    match: [in_port, tunnel_id, eth_type, eth_src, eth_dst, ipv4_src, ipv4_dst, ip_proto, tp_src, tp_dst]
    reads: [bridging]
    kind: ternary
    max_rules: 2048
    egress: true
