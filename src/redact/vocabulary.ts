// The words that every host prints, and that so give nothing away.
import { catalogue, NATIVE_DRIVERS } from "../model/catalogue.js";

const COMMANDS = `uname hostname ioscan scsimgr scsicfg sudo sh usr sbin escsi get_attr set_attr save_attr ddr_add ddr_del
  ddr_list ddr_name lun_map get_devid set_devid get_info get_stat enable disable all_lun all_lpt pdt rev health
  strings etc lvmtab lvmtab_p vgdisplay vxdisk mount swapinfo dt setboot dsf`;
const ATTRIBUTES = `state device_file hw_path wwid serial_number vid pid total_path_cnt capacity block_size lpt_lockdown
  firmware_rev dev_type version lunid`;
const VALUES = `true false yes no none all na online offline standby limited unusable testing disabled enabled active
  failed unopen opening closing auth_failed idle claimed unclaimed no_hw path_lockdown direct_access sequential_access
  array_controller other fibre_channel parallel_scsi sas usb iscsi wce rw16 disk tape autoch ctl lunpath tgtpath`;
const MESSAGES = `a added addressing allowed already an and any are argument attribute attributes be been behind busy call cannot
  class command could current ddr default deleted denied device directory group volume there do does driver entry error execute exist exists fail
  failure file flat for found from get global has have holds host id identifier in information invalid ioctl is it its
  keyword known list lun luns must name not number of on only open operation or owner password path paths permission permitted
  port privilege privileges read really registered reply required resolve return root saved scope scopes scsi serial set
  settable snapshot space status successfully such sudoers superuser support supported target the this to unable unknown
  user valid value want warning was with you`;

const WORDS = new Set([
  ...[COMMANDS, ATTRIBUTES, VALUES, MESSAGES].flatMap((words) => words.split(/\s+/)),
  ...NATIVE_DRIVERS,
  ...[...catalogue].flatMap(([name, { choices = [] }]) => [name, ...choices]),
]);

const DEVICE_FOLDER = /^(?:dev|r?c?disk|rtape|rchgr|pt|r?dsk|rmt|rac|rscsi|null|tty|vx|vg00|lvol\d{1,3})$/;
const DEVICE_NAME =
  /^(?:(?:disk|tape|autoch|pt|lunpath)\d{1,6}(?:_p\d{1,2}|_BESTn?b?)?|c\d{1,3}t\d{1,2}d\d(?:s\d|BESTn?b?)?|\d{1,3}mn?b?)$/;

/** Letters and digits of any script, and a host's stray bytes. */
export const LETTER = String.raw`[A-Za-z0-9\u00a1-\uffff]`;
export const WORD = new RegExp(String.raw`[\w\u00a1-\uffff]+`, "g");

/** Whether HP-UX, and not a person, chose this part of a device file's name. */
export function isDeviceWord(word: string): boolean {
  return DEVICE_FOLDER.test(word) || DEVICE_NAME.test(word);
}

export function isReplyWord(word: string): boolean {
  return WORDS.has(word.toLowerCase()) || isDeviceWord(word);
}

/** Lower case, with every character left in its place. */
export function folded(text: string): string {
  return text.replaceAll("\u0130", "i").toLowerCase();
}

/** A text as the punctuation before it, itself, and the punctuation after it. */
export function unwrapped(text: string): [before: string, core: string, after: string] {
  const match = new RegExp(`${LETTER}(?:.*${LETTER})?`, "s").exec(text);
  if (!match) return [text, "", ""];
  return [text.slice(0, match.index), match[0], text.slice(match.index + match[0].length)];
}
