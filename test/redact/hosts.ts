// Hosts with secrets, and what the tests of redaction do with them.
import fc from "fast-check";
import { formatSnapshot } from "../../src/host/snapshot/format.js";
import { withUseReads } from "../../src/model/needs.js";
import { recordSnapshot } from "../../src/observe/record.js";
import { ALL_NEEDS } from "../../src/plan/needs.js";
import { Redactor } from "../../src/redact/redact.js";
import { memoryHost } from "../support/in-memory.js";
import { randomHost } from "../support/random.js";
import { TestClock } from "../support/test-clock.js";

function seededRandom(seed: number) {
  let state = (Math.abs(seed) % 2147483646) + 1;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

export const redactor = (seed = 1) => new Redactor(seededRandom(seed));

export async function snapshotOf(state) {
  return formatSnapshot(
    (await recordSnapshot(memoryHost(state), withUseReads(ALL_NEEDS), new TestClock())).snapshot,
  );
}

export const frame = (call, stdout = "", stderr = "") =>
  `\n@@scsicfg call [${call}]\n${stdout}\n@@scsicfg stderr\n${stderr}\n@@scsicfg status 0\n`;

export const attribute = (name, value) => `name = ${name}\ncurrent = ${value}\ndefault =\nsaved = ${value}\n`;

/** Those that stand in the text, in any letter case. */
export function leftIn(text: string, secrets: string[]) {
  const lower = text.toLowerCase();
  return secrets.filter((secret) => lower.includes(secret.toLowerCase()));
}

function giveSecrets(state, seed: number) {
  const random = seededRandom(seed);
  const draw = (alphabet, length) =>
    Array.from({ length }, () => alphabet[Math.floor(random() * alphabet.length)]).join("");
  const hex = (length) => draw("0123456789abcdef", length);
  const word = () => draw("bcdfghjklmnpqrstvwxz", 7);
  const secrets: string[] = [];
  const secret = (text) => (secrets.push(text), text);

  const hostname = `${secret(`${word()}01`)}.${secret(word())}.com`;
  Object.assign(state, { hostname, nodeName: secret(hostname.slice(0, 8)) });
  const ports = [secret(`50060e80${hex(8)}`), secret(`200000a0${hex(8)}`)];
  const aliases = [
    () => secret(`${word()}_data`),
    () => `Engineering - ${secret(word().toUpperCase())}-1`,
    () => `it's "${secret(word())}" $& \uf7e9`,
    () => `${state.nodeName}-boot`,
  ];
  const ordinary = ["1", "disk", "true", "online", "HP", "120", "OPEN-V"];
  for (const [index, lun] of state.luns.entries()) {
    if (lun.wwid) lun.wwid = `0x${secret(index % 2 ? `600508b4${hex(24)}` : `0004cf${hex(10)}`)}`;
    lun.serial = secret(
      index % 2 && lun.wwid ? lun.wwid.slice(-12).toUpperCase() : `3FD${word().toUpperCase()}`,
    );
    for (const [number, path] of lun.paths.entries())
      path.address = path.address.replace(".0x50.", `.0x${ports[number % 2]}.`);
    const alias = random() < 0.3 ? ordinary[index] : aliases[index]?.();
    const values = { alias, preferred_path: lun.paths[0].address, pref_tport: `0x${ports[0]}` };
    for (const [name, value] of Object.entries(values))
      if (value && lun.class === "disk" && random() < 0.6)
        lun.values.running[name] = lun.values.saved[name] = value;
    lun.files &&= lun.files.map((file) => file.replace("data", `${state.nodeName}_${secret(word())}`));
  }
  state.volumeGroups = ["lvm", "lvm2", "vxvm"].map((manager, index) => ({
    name: `vg_${secret(word())}`,
    manager,
    disks: [`/dev/disk/disk${index}`],
    mounts: [`/${secret(word())}/${state.nodeName}`],
    swap: index === 0,
  }));
  Object.assign(state.luns[3], { boot: true, mounts: [`/${secret(word())}`] });
  return { state, secrets };
}

export const hostWithSecrets = fc
  .tuple(randomHost(), fc.integer())
  .map(([state, seed]) => ({ ...giveSecrets(structuredClone(state), seed), seed: seed ^ 0x5bd1e995 }));
