name: compute
roles:
  compute: {policy: policy.dl}
switches:
  - {source: compute-*, role: compute}
