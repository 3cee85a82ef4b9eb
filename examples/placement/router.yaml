tables:
  - {name: port, match: exact, key_bits: 9, entries: 256, action_bits: 12}
  - {name: smac, match: exact, key_bits: 60, entries: 32000}
  - {name: routes, match: lpm, key_bits: 36, entries: 40000, action_bits: 16}
  - {name: acl, match: ternary, key_bits: 104, entries: 2000}
  - {name: next_hop, match: exact, key_bits: 16, entries: 16000, action_bits: 57}
dependencies:
  - {from: port, to: smac, kind: match}
  - {from: port, to: routes, kind: match}
  - {from: routes, to: next_hop, kind: match}
  - {from: acl, to: next_hop, kind: successor}
