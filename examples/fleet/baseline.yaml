# yaml-language-server: $schema=../../schema/scsicfg.schema.json
# What every host has.
version: 1

scopes:
  - driver: esdisk
    saved: { path_fail_secs: 60 }
