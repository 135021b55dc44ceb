// Prints the table of docs/performance.md. Name cases to run only those: npm run bench -- plan apply
import { cpus, totalmem } from "node:os";
import useScratchRoot from "../test/support/scratch-root.js";
import { everyPathDisabled, largestFiles } from "./memory.js";
import { aliasForEveryLun, fleetDrift } from "./offline.js";
import { disablesOverSlowLine, largePlan, manyWrites, rivals, smallApply } from "./over-ssh.js";

const CASES = {
  plan: largePlan,
  rivals,
  "small-apply": smallApply,
  disables: disablesOverSlowLine,
  apply: manyWrites,
  "large-files": largestFiles,
  memory: everyPathDisabled,
  aliases: aliasForEveryLun,
  fleet: fleetDrift,
};

const chosen = process.argv.slice(2);
const unknown = chosen.find((name) => !(name in CASES));
if (unknown !== undefined)
  throw new Error(`There is no case ${unknown}. The cases are ${Object.keys(CASES).join(", ")}.`);

// With this set, every start of Node.js first parses a bundle of certificates, which has nothing to do with scsicfg.
delete process.env.NODE_EXTRA_CA_CERTS;
const removeScratch = useScratchRoot();
try {
  console.log(
    `${cpus().length} x ${cpus()[0]?.model ?? "?"}, ${Math.round(totalmem() / 2 ** 30)} GB, Node.js ${process.version}\n`,
  );
  console.log("| Work | Measured | Target | Met |\n|---|---|---|---|");
  for (const [name, measure] of Object.entries(CASES)) {
    for (const { work, measured, target } of chosen.length === 0 || chosen.includes(name)
      ? await measure()
      : []) {
      console.log(
        `| ${work} | ${measured} | ${target?.text ?? ""} | ${target ? (target.met ? "yes" : "**no**") : ""} |`,
      );
    }
  }
} finally {
  await removeScratch();
}
