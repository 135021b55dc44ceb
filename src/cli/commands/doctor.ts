import { surprisesOf } from "../../assess/assumption-checks.js";
import { inventoryOfHosts } from "../../fleet/inventory.js";
import { visitAll, withHost } from "../../fleet/survey.js";
import { ALL_NEEDS } from "../../model/needs.js";
import type { ReadReport } from "../../model/observed.js";
import { formatTarget } from "../../model/target.js";
import { identify, observe } from "../../observe/observe.js";
import { doctorText } from "../../report/doctor/text.js";
import { EXIT } from "../exit-status.js";
import { accessOf, provenanceOf } from "../hosts.js";
import type { Cli } from "../invocation.js";
import type { HostOptions } from "../options.js";
import { showHostErrors } from "../show-errors.js";

export async function doctor(cli: Cli, options: HostOptions): Promise<number> {
  const { terminal } = cli;
  const access = accessOf(cli, options);
  const { fleet, members } = inventoryOfHosts(access);
  const readsOf = new Map(members.map((member) => [member, [] as ReadReport[]]));
  const visits = await visitAll(members, access, (visit) =>
    withHost(visit, access, async (host) => {
      const report = (read: ReadReport): void => void readsOf.get(visit.member)?.push(read);
      visit.identity = await identify(host, report);
      const observed = await observe(host, ALL_NEEDS, { identity: visit.identity, report });
      const paths = [...observed.luns.values()].reduce((sum, lun) => sum + lun.paths.length, 0);
      return { ...surprisesOf(observed), luns: observed.luns.size, paths, scopes: observed.scopes.size };
    }),
  );
  const texts = visits.map((visit) => {
    const { member, identity, result: found } = visit;
    const title =
      member.name === undefined
        ? formatTarget(member.target)
        : `${member.name} (${formatTarget(member.target)})`;
    return doctorText(
      {
        title,
        notes: provenanceOf(cli, visit),
        sudo: member.sudo,
        reads: readsOf.get(member) ?? [],
        identity,
        found,
      },
      terminal.styleOf("stdout"),
    );
  });
  terminal.print(texts.join("\n"));
  showHostErrors(cli, visits, fleet);
  return visits.every(({ errors }) => errors.length === 0) ? EXIT.done : EXIT.error;
}
