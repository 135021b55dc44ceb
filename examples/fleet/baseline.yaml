# yaml-language-server: $schema=../../schema/scsicfg.schema.json
# What every host has.
version: 1

# One array port of each fabric is enough. backup01 has its fabric B card in another slot.
fabrics:
  A: "0x50060e8006d7f900"
  B: "0x50060e8006d7f901"

scopes:
  - driver: esdisk
    saved: { path_fail_secs: 60 }

luns:
  - match: { product: [EG0300FAWHV, LUN C-Mode, OPEN-V] }
    reason: The products that this site knows. Any other is a new array.

checks:
  redundancy:
    - { match: { product: [OPEN-V, LUN C-Mode] }, paths: 2, fabrics: 2 }
  port_queue:
    # A small limit, to suit this small fleet. Take yours from the array's vendor.
    - { target_port: ["0x50060e8006d7f900", "0x50060e8006d7f901"], limit: 256 }
  every_product_declared: true
