# The second table sees both addresses: the source through the register of the first.
tables:
  - {name: sources, match: [srcIP], register_bits: 8, next: [routes]}
  - {name: routes, match: [dstIP], reads: [sources], egress: true}
