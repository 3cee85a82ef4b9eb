# Each address is classified by itself, and a last table combines the two classes.
tables:
  - {name: source, match: [srcIP], register_bits: 6, max_rules: 1024, next: [destination]}
  - {name: destination, match: [dstIP], register_bits: 7, max_rules: 1024, next: [route]}
  - {name: route, match: [], reads: [source, destination], max_rules: 10000, egress: true}
