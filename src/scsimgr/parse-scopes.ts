import { parseTrimmedScope, type ScopeParts } from "../model/scope.js";
import { badReply, cutShort, type Fault, IncompleteReply, type ReplyParser } from "./parser.js";

const COMPLAINT = /\b(error|fail(ed|ure)?|cannot|could not|denied|unable|invalid|no such)\b/i;

/** Reads the scope names of `ddr_list` or `ddr_name`, quoted or bare, with whatever padding they kept. */
export class ScopeNameParser implements ReplyParser<string[]> {
  private readonly names: string[] = [];
  private headed = false;
  private complained = false;
  private fault: Fault | undefined;

  take(line: string): boolean {
    const start = line.indexOf("/escsi/");
    const isMessage = line.startsWith("scsimgr:") && !/scope|ddr/i.test(line);
    if (isMessage || COMPLAINT.test(start < 0 ? line : line.slice(0, start))) {
      this.complained = true;
      if (line.includes("ERROR")) this.fault = badReply("is an error");
      return false;
    }
    if (start < 0) {
      const isHeading = this.names.length === 0;
      this.headed ||= isHeading;
      return isHeading;
    }
    const quote = /["']$/.exec(line.slice(0, start))?.[0];
    const end = quote === undefined ? line.length : line.lastIndexOf(quote);
    if (end < start) this.fault = cutShort(" in a scope's name");
    this.names.push(line.slice(start, end).replace(/\s/g, " "));
    return true;
  }

  finish(): string[] {
    // With no published wording for "no scopes", only a heading and no complaint can mean that.
    if (this.names.length === 0 && this.complained) this.fault = badReply("is an error");
    if (this.names.length === 0 && !this.headed) this.fault ??= badReply("is empty");
    if (this.fault !== undefined) throw new IncompleteReply(this.fault);
    return this.names;
  }
}

/** Reads `ddr_name ... rev`, where an error is no reason to stop: the caller decides. */
export function lunScopeParser(): ReplyParser<ScopeParts | undefined> {
  const names = new ScopeNameParser();
  return {
    take: (line) => names.take(line),
    finish() {
      try {
        const parts = parseTrimmedScope(names.finish().at(-1) ?? "");
        return parts?.revision === undefined ? undefined : parts;
      } catch (error) {
        if (error instanceof IncompleteReply) return undefined;
        throw error;
      }
    },
  };
}
