// Replaces the secrets of framed text, in two walks: one learns them, so that the other finds them wherever they stand.
import { count, listSome, numberRanges } from "../util/text.js";
import { walkLines } from "./frames.js";
import { FreeText } from "./free-text.js";
import { Knowledge } from "./knowledge.js";
import { LineRules, type Treatment } from "./line-rules.js";
import { StandIns } from "./stand-ins.js";

const MOST_RANGES = 200;
/** A number this short is a count or a size, even where an alias happens to equal it. */
const SMALL_NUMBER = /^\d{1,6}$/;

function doubtAbout(lines: number[]): string {
  return (
    `scsicfg cannot vouch for ${count(lines.length, "line")} of unknown form, where it replaced only known secrets ` +
    `and what looks like one. Read ${lines.length === 1 ? "line" : "lines"} ${listSome(numberRanges(lines), MOST_RANGES)} before you pass this on.`
  );
}

/** One instance gives a secret the same stand-in in every text. */
export class Redactor {
  private readonly knowledge = new Knowledge();
  private readonly standIns: StandIns;
  private readonly freeText: FreeText;

  /** `random` gives numbers from 0 up to 1. Whoever can predict them can undo a part of the work. */
  constructor(random: () => number) {
    this.standIns = new StandIns(random, (text) => this.knowledge.isSecret(text));
    this.freeText = new FreeText(this.knowledge, this.standIns);
  }

  /** The stand-in of a host's name, which is looked for in every text from now on. */
  hostName(name: string): string {
    this.knowledge.addHost(name);
    return this.standIns.host(name);
  }

  /** One of scsicfg's own messages, about a text that has been redacted. */
  message(text: string): string {
    return this.freeText.redact(text, "message").text;
  }

  /** The text is empty if there is no frame in it. */
  redact(text: string): { text: string; doubts: string[] } {
    const namesItsHost = this.learn(text);
    const lines: string[] = [];
    const doubted: number[] = [];
    const rules = new LineRules(
      this.replacing(() => {
        if (doubted.at(-1) !== lines.length + 1) doubted.push(lines.length + 1);
      }),
    );
    let dropped = 0;
    walkLines(text, (line, place, call) => {
      if (place !== "outside") lines.push(rules.apply(line, place, call));
      else if (line.trim() !== "") dropped++;
      else if (lines.length > 0) lines.push("");
    });
    // A reply that is cut short in the middle of a line must stay so.
    if (lines.length > 0 && text.endsWith("\n")) lines.push("");

    const doubts = doubted.length > 0 ? [doubtAbout(doubted)] : [];
    if (doubted.length > 0 && !namesItsHost)
      doubts.push("No reply gives the host's name, so it may still stand in those lines.");
    if (dropped > 0) doubts.push(`scsicfg left out ${count(dropped, "line")} of text outside the replies.`);
    return { text: lines.join("\n"), doubts };
  }

  /** Says whether the text names its host. */
  private learn(text: string): boolean {
    let namesItsHost = false;
    const same = (part: string): string => part;
    const noting = (note: (part: string) => void) => (part: string) => (note(part), part);
    const rules = new LineRules({
      host: noting((name) => {
        namesItsHost = true;
        this.hostName(name);
      }),
      name: noting((name) => this.knowledge.addName(name)),
      product: noting((product) => this.knowledge.addProduct(product)),
      hex: same,
      port: same,
      path: same,
      deviceFile: same,
      harmless: same,
      free: same,
    });
    // A reply whose frame is lost is left out, but what it names may stand elsewhere too.
    walkLines(text, (line, place, call) => void rules.apply(line, place, call));
    return namesItsHost;
  }

  private replacing(doubt: () => void): Treatment {
    const { standIns, freeText, knowledge } = this;
    const free: Treatment["free"] = (part, setting) => {
      const { text, vouched } = freeText.redact(part, setting);
      if (!vouched) doubt();
      return text;
    };
    return {
      host: (name) => standIns.host(name),
      name: (name) => standIns.name(name),
      hex: (id) => standIns.hex(id),
      port: (port) => standIns.port(port),
      path: (path) => freeText.path(path),
      deviceFile: (file) => freeText.deviceFile(file),
      product: (product) => product,
      harmless: (word) =>
        !SMALL_NUMBER.test(word) && knowledge.isSecret(word) ? free(word, "message") : word,
      free,
    };
  }
}
