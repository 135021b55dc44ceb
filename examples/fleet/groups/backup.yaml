# yaml-language-server: $schema=../../../schema/scsicfg.schema.json
version: 1

groups:
  backup:
    drivers:
      estape:
        saved: { norewind_close_disabled: 1 }
