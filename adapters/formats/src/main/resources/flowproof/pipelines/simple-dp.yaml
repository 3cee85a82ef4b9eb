# Simple-DP of Leet, Wang, Yang and Aspnes, "Toward the First SDN Programming Capacity Theorem".
# The tables, fields and jumps are as the text describes them. Reconstructed: the sizes.
tables:
  - {name: t1, match: [srcIP], max_rules: 1024, next: [t2, t3]}
  - {name: t2, match: [dstIP], max_rules: 1024, egress: true}
  - {name: t3, match: [dstIP], max_rules: 1024, egress: true}
