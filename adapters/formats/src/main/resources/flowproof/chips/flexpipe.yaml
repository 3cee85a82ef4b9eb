# FlexPipe, with the sizes that Jose, Yan, Varghese and McKeown use in "Compiling Packet Programs to Reconfigurable
# Switches". The numbers of conditionals and keyless tables in a step are assumed.
family: flexpipe
conditionals: 16
keyless_tables: 16
tables_per_block: 4
memories:
  - {name: mapper, step: 1, blocks: 2, rows: 64, width: 48}
  - {name: ffu, step: 2, blocks: 12, rows: 1000, width: 36}
  - {name: ffu, step: 3, blocks: 12, rows: 1000, width: 36}
  - {name: bst, step: 3, blocks: 4, rows: 16000, width: 36, matches: [exact, lpm]}
  - {name: hash, step: 4, blocks: 4, rows: 16000, width: 72, matches: [exact]}
