# yaml-language-server: $schema=../schema/scsicfg.schema.json
# Takes one fabric out of use for a maintenance window, on top of the fleet's own file. In this folder:
#   scsicfg what-if -f fleet/scsicfg.yaml --fabric B
#   scsicfg apply -f fabric-maintenance.yaml --journal .scsicfg/window.jsonl
#   scsicfg revert .scsicfg/window.jsonl --fail-on path-unhealthy
# Revert enables only the paths that this apply disabled, and fails if one does not come up.
# It undoes all of that apply, so first bring the fleet in sync with its own file.
version: 1
include: fleet/scsicfg.yaml

paths:
  - match: { fabric: B }
    state: disabled
    reason: Fabric B firmware update
    until: 2027-01-31
