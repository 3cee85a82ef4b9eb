tables:
  - {name: acl, match: [ethType, srcIP, dstIP, ipProto, dstPort], kind: ternary, max_rules: 4, next: [routes], egress: true}
  - {name: routes, number: 30, match: [dstIP], kind: lpm, max_rules: 4, egress: true}
