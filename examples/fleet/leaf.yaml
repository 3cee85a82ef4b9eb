tables:
  - {name: acl, match: [ethType, srcIP], kind: ternary, max_rules: 16, next: [routes], egress: true}
  - {name: routes, match: [dstIP], kind: lpm, max_rules: 8, egress: true}
