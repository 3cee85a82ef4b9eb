# Accepted findings of flowproof audit.
- switch: "leaf3"
  check: pattern
  finding: "lacks the rule that drops tcp port 23"
  reason: "to be mended in the next window"
- switch: "leaf10"
  check: pattern
  finding: "has set_field:02:00:00:00:09:01->dl_src in the rule for ip,nw_dst=10.0.10.16 in table 1, but set_field:02:00:00:00:0a:01->dl_src in the others like it"
  reason: "to be mended in the next window"
