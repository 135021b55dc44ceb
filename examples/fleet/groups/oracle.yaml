# yaml-language-server: $schema=../../../schema/scsicfg.schema.json
version: 1

groups:
  oracle:
    scopes:
      - vendor: HP
        product: OPEN-V
        saved: { max_q_depth: 32 }
        reason: Redo writes queue up at the built-in depth
