# yaml-language-server: $schema=../../../schema/scsicfg.schema.json
version: 1

groups:
  oracle:
    scopes:
      - vendor: HP
        product: OPEN-V
        saved: { max_q_depth: 32 }
        reason: Redo writes queue up at the built-in depth
    # The standby node has this group too, inactive.
    luns:
      - match: { volume_group: vgarch }
        saved: { esd_secs: 60 }
    # The nodes know this LUN as disk2 and disk12, so it goes by its WWID.
    aliases:
      "0x60060e8006d7f9000040d7f900000002": redo-a
    checks:
      same_on_shared_luns: [alias, max_q_depth]
