# yaml-language-server: $schema=../schema/scsicfg.schema.json
# The tuning example of HP's white paper on scsimgr (March 2008): two products, and one disk of its own.
version: 1

scopes:
  - vendor: HP
    product: ST3360LCB
    saved: { path_fail_secs: 160, load_bal_policy: least_cmd_load }
  - vendor: HP
    product: ST39103FC2
    saved: { max_q_depth: 4 }

luns:
  - match: { device: /dev/rdisk/disk0 }
    saved: { path_fail_secs: 240 }
