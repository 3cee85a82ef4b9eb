# RMT, with the sizes and delays that Jose, Yan, Varghese and McKeown use in "Compiling Packet Programs to Reconfigurable
# Switches". The numbers of conditionals and keyless tables in a stage are assumed.
family: rmt
stages: 32
conditionals: 16
keyless_tables: 16
sram: {blocks: 106, rows: 1000, width: 80, tables: 8, crossbar_units: 8}
tcam: {blocks: 16, rows: 2000, width: 40, tables: 8, crossbar_units: 8}
packing_blocks: 4
crossbar_unit_bits: 80
action_crossbar_bits: 1280
cycles: {stage: 1, action: 3, match: 12, last: 12}
