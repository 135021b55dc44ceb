import type { Observed } from "../../model/observed.js";
import { count } from "../../util/text.js";
import { joinLines } from "../shared/style.js";
import { comment, nested, yamlText } from "../shared/yaml-text.js";
import { Description } from "./description.js";
import { factor } from "./factor.js";
import { sectionsOf } from "./facts.js";

export interface ImportedHost {
  name?: string;
  target?: string;
  sudo: boolean;
  simulated: boolean;
  /** Where the facts come from. */
  notes: string[];
  observed: Observed;
}

type DescribedHost = ImportedHost &
  Pick<Description, "facts" | "suggestions"> & { name: string; leftOut: string[] };

function described(host: ImportedHost): DescribedHost {
  const { facts, suggestions, leftOut } = new Description(host.observed);
  const name = host.name ?? host.observed.identity.nodeName;
  return {
    ...host,
    name,
    suggestions,
    leftOut: [...leftOut],
    facts: host.sudo ? [{ section: "sudo" }, ...facts] : facts,
  };
}

const targetLines = ({ target }: DescribedHost): string[] =>
  target === undefined ? [] : [`target: ${yamlText(target)}`];
const leftOutLines = ({ leftOut }: DescribedHost): string[] =>
  leftOut.map((what) => comment(`Left out: ${what}.`));
const spaced = (sections: string[][]): string[] =>
  sections.flatMap((lines) => (lines.length > 0 ? ["", ...lines] : []));

function about({ observed, notes }: DescribedHost): string {
  return comment(
    [`The SCSI settings of ${observed.identity.nodeName}, as scsicfg import found them.`, ...notes].join(" "),
  );
}

function singleHost(host: DescribedHost): string[] {
  return [
    about(host),
    "version: 1",
    ...targetLines(host),
    ...spaced([...sectionsOf(host.facts, host.suggestions), leftOutLines(host)]),
  ];
}

function hostByHost(hosts: DescribedHost[]): string[] {
  const entries = hosts.flatMap((host) =>
    nested(yamlText(host.name), [
      about(host),
      ...targetLines(host),
      ...sectionsOf(host.facts, host.suggestions).flat(),
      ...leftOutLines(host),
    ]),
  );
  return ["version: 1", ...nested("hosts", entries)];
}

function factored(hosts: DescribedHost[]): string[] {
  const { top, groups, own } = factor(hosts);
  const entries = hosts.flatMap((host) => {
    const names = groups.filter((group) => group.hosts.includes(host.name)).map(({ name }) => yamlText(name));
    const access = [...targetLines(host), ...(names.length > 0 ? [`groups: [${names.join(", ")}]`] : [])];
    const rest = [...sectionsOf(own.get(host.name) ?? []).flat(), ...leftOutLines(host)];
    return rest.length > 0
      ? nested(yamlText(host.name), [...access, ...rest])
      : `${yamlText(host.name)}: { ${access.join(", ")} }`;
  });
  const simulated = hosts.filter((host) => host.simulated).length;
  const head = `The SCSI settings of ${count(hosts.length, "host")}${simulated > 0 ? ` (${simulated} simulated)` : ""}, as scsicfg import found them.`;
  const groupLines = groups.flatMap(({ name, facts }) => nested(yamlText(name), sectionsOf(facts).flat()));
  return [
    comment(head),
    "version: 1",
    ...spaced([...sectionsOf(top), nested("groups", groupLines), nested("hosts", entries)]),
  ];
}

const LAYOUTS = {
  single: (hosts: DescribedHost[]) => hosts.flatMap(singleHost),
  fleet: hostByHost,
  factored,
};

/** The file that describes hosts as they are, and what had to be left out of it. */
export function importYaml(
  imported: ImportedHost[],
  layout: keyof typeof LAYOUTS,
): { text: string; leftOut: string[] } {
  const hosts = imported.map(described);
  return {
    text: joinLines(LAYOUTS[layout](hosts)),
    leftOut: hosts.flatMap(({ name, leftOut }) => leftOut.map((what) => `${name}: ${what}`)),
  };
}
