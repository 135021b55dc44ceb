# yaml-language-server: $schema=../schema/scsicfg.schema.json
# Takes one fabric out of use. Later entries win, so deleting the second brings it back.
# Apply refuses if any LUN would be left without a usable path.
version: 1

paths:
  - match: { hba: [0/2/1/0, 0/4/1/0] }
    state: enabled
  - match: { hba: 0/4/1/0 }
    state: disabled
    reason: Fabric B firmware update
