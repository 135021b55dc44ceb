# yaml-language-server: $schema=../../schema/scsicfg.schema.json
# A fleet of three simulated hosts. db01 runs the database, and db02 is its standby node.
# Copy this folder, and in it:
#   scsicfg plan
#   scsicfg apply --batch 50%
#   scsicfg show luns
#   scsicfg what-if --fabric B
# For real hosts, change each target to ssh://user@host.
version: 1
include: [baseline.yaml, groups/oracle.yaml, groups/backup.yaml]

hosts:
  db01:
    target: sim:hosts/db01.sim.json
    groups: [oracle]
  db02:
    target: sim:hosts/db02.sim.json
    groups: [oracle]
  backup01:
    target: sim:hosts/backup01.sim.json
    groups: [backup]
