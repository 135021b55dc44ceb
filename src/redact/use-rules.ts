import { HARDWARE_PATH } from "./free-text.js";

// The lines of the replies about use. Groups, volumes and directories are named by people, so all their words go.
// One word gets the same stand-in in every reply, which keeps each disk in its group.

type Treat = Record<"path" | "deviceFile", (text: string) => string>;

/** Gives nothing for a line of another form. `hide` replaces each word that HP-UX did not choose. */
type Rule = (line: string, hide: (text: string) => string, treat: Treat) => string | undefined;

const HARMLESS_FIELD =
  /^\w+=[\d.]{1,12}[a-z]?$|^(?:\w+_status|vg_write_access|autoswitch|proactive_polling)=[\w, ]*$/;
const SWAP_HEAD = /^(?:(?:Kb|PCT|TYPE|AVAIL|USED|FREE|START\/?|LIMIT|RESERVE|PRI|NAME)\s*)+$/;
const BOOT_PATH = new RegExp(
  String.raw`^((?:Primary|(?:HA )?Alternate) bootpath\s*:\s*)(${HARDWARE_PATH})?(\s*\(\/dev\/\S+\))?$`,
);

const RULES: Record<string, Rule> = {
  strings: (line, hide) => (/no such file|: /i.test(line) && !/^A0\d+/.test(line) ? undefined : hide(line)),
  vgdisplay: (line, hide) =>
    /^\w+=/.test(line)
      ? line
          .split(":")
          .map((field) =>
            HARMLESS_FIELD.test(field)
              ? field
              : field.replace(
                  /^(\w+=)?(.*)/s,
                  (_, key: string | undefined, value: string) => (key ?? "") + hide(value),
                ),
          )
          .join(":")
      : undefined,
  // A mount's options can hold a server's address, and scsicfg reads none of them.
  mount(line, hide) {
    const [, device, directory = "", type = "", options = ""] =
      /^(\S+) on (\/.*?) type (\w{1,12}) (.*)/.exec(line) ?? [];
    return device && `${hide(device)} on ${hide(directory)} type ${type} ${hide(options)}`;
  },
  swapinfo(line, hide) {
    const [, figures, name = ""] = /^((?:dev|total)[\d\s%,-]+)(\/\S*)?$/.exec(line) ?? [];
    return SWAP_HEAD.test(line) ? line : figures && figures + hide(name);
  },
  vxdisk(line, hide) {
    if (/^DEVICE\s+TYPE\s+DISK\s+GROUP\s+STATUS$/.test(line)) return line;
    const row =
      /^(\S+)(\s+(?:-|auto(?::\w+)?|simple|nopriv)\s+)(\S+\s+\S+)(\s+(?:LVM|[a-z]+)(?: [a-z]+)*:?)(\S*)$/.exec(
        line,
      );
    return row
      ?.slice(1)
      .map((part, index) => (index % 2 === 0 ? hide(part) : part))
      .join("");
  },
  setboot(line, hide, treat) {
    const [, label, path = "", file = ""] = BOOT_PATH.exec(line) ?? [];
    return /^Auto(boot|search) is \w+ \(\w+abled\)$/.test(line)
      ? line
      : label && label + treat.path(path) + hide(file);
  },
};

const programOf = (call: string): string => call.split(" ")[0] ?? "";

export const isAboutUse = (call: string): boolean => Object.hasOwn(RULES, programOf(call));

export function redactUseLine(line: string, call: string, treat: Treat): string | undefined {
  return RULES[programOf(call)]?.(line, (text) => treat.deviceFile(text), treat);
}
