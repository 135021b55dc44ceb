version: 1

# storage.yml writes this file from the inventory.
include: hosts.yaml

scopes:
  - { driver: esdisk, saved: { path_fail_secs: 60 } }

# These are the inventory's groups.
groups:
  oracle:
    scopes:
      - { vendor: HP, product: OPEN-V, saved: { max_q_depth: 32 } }
  backup:
    drivers:
      estape: { saved: { norewind_close_disabled: 1 } }
