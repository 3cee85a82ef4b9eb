# leaf3 has lost its filter, and one route of leaf10 has the address of the switch that it was copied from.
name: leaves
inventory: inventory.csv
roles:
  leaf:
    intent: leaf.flows.j2
    vars: {spine: "02:00:00:00:ff:01"}
switches:
  - {source: dumps/*.flows, role: leaf}
