import type { SimLun, SimPath, SimState } from "../generated/sim-host.js";
import { emptyStore } from "./values.js";

export interface HostShape {
  nodeName: string;
  /** SAN disks, besides the boot disk, a tape drive and an array controller. */
  disks: number;
  pathsPerDisk: number;
  /** Hosts with the same number see the same arrays, and so the same LUNs and ports. */
  array?: number;
}

const ADAPTERS = ["0/2/1/0", "0/4/1/0"];
const ARRAYS = [
  {
    vendor: "HP",
    product: "OPEN-V",
    revision: "7006",
    wwid: "0x60060e8006d7f9000040d7f9",
    port: "0x50060e8006d7f9",
  },
  {
    vendor: "NETAPP",
    product: "LUN C-Mode",
    revision: "9800",
    wwid: "0x600a098038303053453f4630",
    port: "0x200000a098b1c2",
  },
] as const;

/** The tape products that get a scope, as on every real host. The values are made up. */
const SHIPPED_DENSITIES = { "Ultrium 4-SCSI": "70", "Ultrium 5-SCSI": "88" };

const hex = (number: number, digits: number): string => number.toString(16).padStart(digits, "0");

export function simLun(facts: Pick<SimLun, "instance"> & Partial<SimLun>): SimLun {
  return {
    class: "disk",
    driver: "esdisk",
    type: 0,
    wwid: "",
    vendor: "HP",
    product: "OPEN-V",
    revision: "0001",
    serial: `SIM${hex(facts.instance, 5)}`,
    open: false,
    disabled: false,
    values: emptyStore(),
    stale: {},
    paths: [],
    ...facts,
  };
}

export function bareHost(nodeName: string, luns: SimLun[]): SimState {
  return {
    formatVersion: 1,
    nodeName,
    release: "B.11.31",
    switches: {},
    global: emptyStore(),
    drivers: { estape: emptyStore() },
    scopes: { "/escsi/esdisk": emptyStore() },
    deletedScopes: {},
    luns,
  };
}

/** An untuned host. Of every four SAN disks, three are on an HP array and one on a NetApp with standby paths. */
export function createHost({ nodeName, disks, pathsPerDisk, array = 0 }: HostShape): SimState {
  const ofArray = (name: string): string => name.slice(0, -4) + hex(Number(`0x${name.slice(-4)}`) ^ array, 4);
  let pathCount = 0;
  const path = (address: string, condition: SimPath["condition"] = "active"): SimPath => ({
    address,
    instance: pathCount++,
    condition,
    disabled: false,
  });
  const sanPaths = (port: string, lunId: string, asymmetric: boolean): SimPath[] =>
    Array.from({ length: pathsPerDisk }, (_, index) =>
      path(
        `${ADAPTERS[index % ADAPTERS.length] ?? ""}.${ofArray(port)}${hex(index, 2)}.${lunId}`,
        asymmetric && index >= 2 ? "standby" : "active",
      ),
    );

  const boot = simLun({
    instance: 0,
    wwid: "0x5000c5000a11ce00",
    product: "EG0300FAWHV",
    revision: "HPDF",
    open: true,
    critical: true,
    boot: true,
    paths: [path("0/1/1/0.0x5000c5000a11ce01.0x0")],
  });
  const sanDisks = Array.from({ length: disks }, (_, index) => {
    const instance = index + 1;
    const { port, wwid, ...inquiry } = ARRAYS[instance % 4 === 0 ? 1 : 0];
    const paths = sanPaths(port, `0x${hex(0x4000 + instance, 4)}000000000000`, instance % 4 === 0);
    return simLun({
      ...inquiry,
      instance,
      wwid: ofArray(wwid) + hex(instance, 8),
      open: instance % 2 === 1,
      paths,
    });
  });
  const tape = simLun({
    class: "tape",
    instance: 0,
    driver: "estape",
    type: 1,
    wwid: "0x500110a0001f2e30",
    product: "Ultrium 5-SCSI",
    paths: [path("0/5/1/0.0x500110a0001f2e31.0x0")],
  });
  const controller = simLun({
    class: "ctl",
    instance: 0,
    driver: "esctl",
    type: 12,
    product: "DISK-SUBSYSTEM",
    paths: sanPaths(ARRAYS[0].port, "0x0", false),
  });
  const host = bareHost(nodeName, [boot, ...sanDisks, tape, controller]);
  host.volumeGroups = [{ name: "vg00", disks: ["/dev/disk/disk0_p2"], mounts: ["/", "/stand"], swap: true }];
  for (const [product, density] of Object.entries(SHIPPED_DENSITIES))
    host.scopes[`/escsi/estape/0x1/HP      /${product.padEnd(16)}`] = {
      ...emptyStore(),
      shipped: { best_density: density, best_compression: "1" },
    };
  return host;
}
