# leaf-4 lets half of a blocked subnet through, the capture of leaf-5 failed, leaf-6 has a nearly full table, and spine-2
# has a wrong port. The others differ from their intent only in text, or as the site rules allow.
name: example
roles:
  leaf:
    intent: intent/leaf.flows
    rules: mirror.dl
    pipeline: leaf.yaml
    headroom: 20%
    programs: subnets.route
  spine:
    intent: intent/spine.flows
switches:
  - {source: dumps/leaf-*.flows, role: leaf}
  - {source: dumps/spine-*.flows, role: spine}
