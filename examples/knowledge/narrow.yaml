# The second table must pass on which of 50 hosts a packet is for, and its register has 16 values.
tables:
  - {name: t1, match: [ethType, srcIP, srcPort], register_bits: 2, next: [t2]}
  - {name: t2, match: [dstIP], register_bits: 4, next: [t3]}
  - {name: t3, match: [dstPort], reads: [t1, t2], egress: true}
