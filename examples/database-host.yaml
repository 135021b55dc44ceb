# yaml-language-server: $schema=../schema/scsicfg.schema.json
# A host whose file is the whole truth: saved values and scopes that it does not name are removed.
version: 1
prune: true

drivers:
  estape:
    saved: { norewind_close_disabled: 1 }

scopes:
  - driver: esdisk
    saved: { path_fail_secs: 60 }
  - vendor: HP
    product: OPEN-V
    saved: { max_q_depth: 16, load_bal_policy: least_cmd_load }

luns:
  - match: { wwid: "0x60060e8006d7f9000040d7f900000007" }
    saved: { path_fail_secs: 240 }
    runtime: { max_q_depth: 4 }
    reason: Throttled until its array group is rebuilt

aliases:
  "0x60060e8006d7f9000040d7f900000001": oradata-01
  "0x60060e8006d7f9000040d7f900000002": oradata-02
  "0x60060e8006d7f9000040d7f900000007": archive
