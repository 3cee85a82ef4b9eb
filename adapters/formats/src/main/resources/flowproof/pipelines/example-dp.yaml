# ExampleDP of Leet, Wang, Yang and Aspnes, "Toward the First SDN Programming Capacity Theorem".
# From the text: the two paths, the keys of t2 and t4, and t4's sizes. Reconstructed: the other keys and sizes.
tables:
  - {name: t1, match: [ethType], max_rules: 1024, next: [t2, t6]}
  - {name: t2, match: [srcIP, srcPort], register_bits: 16, max_rules: 1048576, next: [t3]}
  - {name: t3, match: [dstIP, dstPort], register_bits: 16, max_rules: 1048576, next: [t4]}
  - {name: t4, match: [dstIP], reads: [t2], register_bits: 16, max_rules: 1048576, next: [t5]}
  - {name: t5, match: [], reads: [t3, t4], max_rules: 1048576, egress: true}
  - {name: t6, match: [srcMac, dstMac], max_rules: 1048576, egress: true}
