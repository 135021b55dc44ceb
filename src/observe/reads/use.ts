import type { Host } from "../../host/host.js";
import { Failure, type Problem } from "../../model/diagnostics.js";
import type { UseReplies, UseResults, UseSource } from "../../model/use.js";
import { diagnose, isRefusedBySudo } from "../../scsimgr/diagnose.js";
import { commandLine } from "../../scsimgr/quoting.js";
import { type Read, USE_TIMEOUT, useReads } from "../../scsimgr/reads.js";
import { shorten } from "../../util/text.js";
import { Reader, type Reply } from "../reader.js";

// The optional reads of what the disks are used for.

/** "Cannot open" counts only if it gives no other reason. */
const NO_SUCH_FILE = /no such file|not exist|can(not|'t) (open|find|access|stat)(?!.*: *[a-z])/i;

/** Whether the reply says that the host has no such file, or no VxVM. That is an answer, and no failure. */
function isAbsent(source: UseSource, { quote }: Reply<unknown>, cause: Problem | undefined): boolean {
  if (source === "diskGroups") return cause?.code === "program-missing";
  return source.startsWith("lvmtab") && !cause && quote.some((line) => NO_SUCH_FILE.test(line));
}

function isAnswer(
  source: UseSource,
  reply: Reply<unknown>,
  { lvmtab, lvmtabP }: Partial<UseResults>,
): boolean {
  // vgdisplay may end with any status if a group is inactive, or if there is none.
  if (source === "volumeGroups")
    return reply.understood > 0 || (lvmtab?.length === 0 && lvmtabP?.length === 0);
  // setboot may complain of the firmware after it has printed the paths.
  if (source === "bootPaths") return reply.understood > 0;
  // An lvmtab without groups holds nothing but binary ids.
  return reply.status === 0 && (reply.understood > 0 || (source.startsWith("lvmtab") && reply.quiet));
}

/** Adds a read's result or its failure, and says whether to try the next. */
async function attempt(
  reader: Reader,
  source: UseSource,
  { results, failures }: UseReplies,
): Promise<boolean> {
  const read: Read = useReads[source]();
  const command = `\`${commandLine(read.argv)}\``;
  const fail = (why: string): void => void (failures.includes(why) || failures.push(why));
  let reply: Reply<unknown>;
  try {
    reply = await reader.attempt(read, USE_TIMEOUT);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    const isCutShort = error.problems[0]?.code === "truncated-reply";
    fail(`${command} ${isCutShort ? "was cut short" : "gave no answer"}`);
    return isCutShort;
  }

  const said = [...reply.stderr, ...reply.quote].join("\n");
  const cause = reply.understood > 0 ? undefined : diagnose(read.argv, reply.status, said);
  if (isRefusedBySudo(reply.status, said)) {
    // sudo may log or mail each refusal.
    fail(`sudo refuses ${command} (examples/ci/sudoers has the optional lines)`);
    return false;
  }
  if (reply.unrecorded) fail("the snapshot lacks these replies");
  else if (isAbsent(source, reply, cause) || (!cause && isAnswer(source, reply, results)))
    Object.assign(results, { [source]: reply.result });
  else fail(`${command} says "${shorten(reply.quote.at(-1)?.trim() ?? "", 120)}"`);
  return true;
}

/** Never fails for what the host does. A read that hangs can cost the connection. */
export async function readUse(host: Host): Promise<UseReplies> {
  const [reader, replies]: [Reader, UseReplies] = [new Reader(host), { results: {}, failures: [] }];
  for (const source of Object.keys(useReads) as UseSource[])
    if (!(await attempt(reader, source, replies))) break;
  return replies;
}
