// The names of LUNs and paths. Each parser takes the spellings that people type, and gives the host's.

/** Arrays and other systems print a prefix of their own, and part the digits. */
function hexDigitsOf(text: string): string {
  return text
    .toLowerCase()
    .replace(/^(?:naa\.|eui\.|wwn-)?(?:0x)?/, "")
    .replace(/[-: ]/g, "");
}

export function parseWwid(text: string): string | undefined {
  const digits = hexDigitsOf(text);
  return /^([0-9a-f]{16}){1,2}$/.test(digits) ? `0x${digits}` : undefined;
}

const DEVICE_FORMS: [RegExp, string][] = [
  [/^(?:\/dev\/r?disk\/)?disk(\d+)$/, "/dev/rdisk/disk$1"],
  [/^(?:\/dev\/rtape\/)?tape(\d+)(?:_BESTn?b?)?$/, "/dev/rtape/tape$1_BEST"],
  [/^(?:\/dev\/rchgr\/)?autoch(\d+)$/, "/dev/rchgr/autoch$1"],
  [/^(?:(?:\/dev\/pt\/)?pt|ctl)(\d+)$/, "/dev/pt/pt$1"],
];

/** The agile character device file of a whole LUN. */
export function parseDevice(text: string): string | undefined {
  const form = DEVICE_FORMS.find(([pattern]) => pattern.test(text));
  return form && text.replace(...form);
}

const MOST_LUNS = 16_384;

/** The devices of a range as reports print it, such as disk1-3. Nothing for any other text. */
export function devicesOfRange(text: string): string[] | undefined {
  const [, stem = "", first, last] =
    /^((?:\/dev\/\w+\/)?[a-z]+)(0|[1-9]\d{0,8})-\1?([1-9]\d{0,8})$/.exec(text) ?? [];
  const length = Number(last) - Number(first) + 1;
  if (!parseDevice(`${stem}0`) || !(length > 0 && length <= MOST_LUNS)) return undefined;
  return Array.from({ length }, (_, index) => `${stem}${Number(first) + index}`);
}

const FILE_OF_CLASS = new Map([
  ["disk", "disk"],
  ["tape", "tape"],
  ["autoch", "autoch"],
  ["ctl", "pt"],
]);

/** The device file that HP-UX gives a LUN of this class and instance, whether or not it is still there. */
export function ownDeviceFile(kind: string, instance: string): string | undefined {
  return parseDevice(`${FILE_OF_CLASS.get(kind) ?? "?"}${instance}`);
}

export function classOfDeviceFile(device: string): string | undefined {
  const stem = /^[a-z]+/.exec(shortDeviceName(parseDevice(device) ?? ""))?.[0];
  return [...FILE_OF_CLASS].find(([, name]) => name === stem)?.[0];
}

export function isPartition(file: string): boolean {
  return /^(\/dev\/r?c?disk\/)?disk\d+_p\d+$/.test(file);
}

export function shortDeviceName(device: string): string {
  return device.startsWith("/dev/") ? device.slice(device.lastIndexOf("/") + 1) : device;
}

const HBA = String.raw`\d+(?:/(?:\d+|0x[0-9a-f]+))*(?:\.\d+)*`;
const ADDRESS = "0x[0-9a-f]+";
const HBA_FORM = new RegExp(`^${HBA}$`);
const TARGET_PATH_FORM = new RegExp(`^${HBA}\\.${ADDRESS}$`);
const LUNPATH_FORM = new RegExp(`^(?:${HBA}\\.${ADDRESS}\\.${ADDRESS}|lunpath\\d+)$`);

export function parseHba(text: string): string | undefined {
  const lower = text.toLowerCase();
  return HBA_FORM.test(lower) ? lower : undefined;
}

/** A hardware path `HBA.target.lun`, or a name such as `lunpath12`. */
export function parseLunpath(text: string): string | undefined {
  const lower = text.toLowerCase();
  return LUNPATH_FORM.test(lower) ? lower : undefined;
}

/** A port's address, or `HBA.address` for the port as one HBA sees it. */
export function parseTargetPort(text: string): string | undefined {
  const lower = text.toLowerCase();
  if (TARGET_PATH_FORM.test(lower) || /^0x[0-9a-f]{1,16}$/.test(lower)) return lower;
  const digits = hexDigitsOf(text);
  return /^[0-9a-f]{16}$/.test(digits) ? `0x${digits}` : undefined;
}

/** An HBA's own part can hold a dot, so the target's is found from the end. */
const targetStart = (lunpath: string): number => lunpath.lastIndexOf(".", lunpath.lastIndexOf(".") - 1);

export function hbaOf(lunpath: string): string {
  return lunpath.slice(0, targetStart(lunpath));
}

export function targetPortOf(lunpath: string): string {
  return lunpath.slice(targetStart(lunpath) + 1, lunpath.lastIndexOf("."));
}

export function targetPathOf(lunpath: string): string {
  return lunpath.slice(0, lunpath.lastIndexOf("."));
}

/** An HBA without the bus or the virtual HBA after its dot. All that lie on one card fail together. */
export function cardOf(lunpath: string): string {
  return lunpath.slice(0, lunpath.indexOf("."));
}

/** The names under which a lunpath's HBA is matched: whole, and without the bus after its dot. */
export function hbaKeysOf(lunpath: string): string[] {
  return [...new Set([hbaOf(lunpath), cardOf(lunpath)])];
}

const withoutZeros = (port: string): string => port.replace(/0x0*(?=[0-9a-f]+$)/, "0x");

/** The forms in which a lunpath's target port is compared: by itself, and as its HBA sees it. */
export function portKeysOf(lunpath: string): string[] {
  return [targetPortOf(lunpath), targetPathOf(lunpath)].map(withoutZeros);
}

/** A shorter address, such as a parallel SCSI target's, means something on its own bus alone. */
export function isWorldWideName(port: string): boolean {
  return /^0x[0-9a-f]{15,}$/.test(port);
}

/** The port at a lunpath's end: its WWN, which is the same through every HBA, or else its target path. */
export function portNameOf(lunpath: string): string {
  return isWorldWideName(targetPortOf(lunpath)) ? targetPortOf(lunpath) : targetPathOf(lunpath);
}

export function portKey(port: string): string {
  return withoutZeros(parseTargetPort(port) ?? port);
}

export function leadsToPort(lunpath: string, port: string): boolean {
  return portKeysOf(lunpath).includes(portKey(port));
}

/** The LUN number that the array shows. Nothing for a way of addressing of which no example is known. */
export function lunNumberOf(lunpath: string): number | undefined {
  const digits = lunpath.slice(lunpath.lastIndexOf(".0x") + ".0x".length).padStart(16, "0");
  if (!/^[0-9a-f]{4}0{12}$/.test(digits)) return undefined;
  const firstLevel = parseInt(digits.slice(0, 4), 16);
  const method = firstLevel >> 14;
  if (method > 1) return undefined;
  return firstLevel & (method === 1 ? 0x3fff : 0xff);
}
