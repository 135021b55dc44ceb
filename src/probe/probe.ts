// Tries each kind of write on a spare disk and on scopes that cover no LUN, and puts everything back.
import { Consent } from "../apply/consent.js";
import { Journal } from "../apply/journal/write.js";
import { rollBack } from "../apply/rollback/rollback.js";
import { HostSession, interrupted, type LockRequest } from "../apply/session.js";
import type { OtherHost, ProbePlan, ProbeReport } from "../assess/probe-report.js";
import type { Audit } from "../generated/plan.js";
import type { Context } from "../host/context.js";
import type { Connection, LiveHost } from "../host/host.js";
import { refuseSnapshot, storedTarget } from "../host/open.js";
import { tappedRead } from "../host/snapshot/recorder.js";
import { Failure, type Problem, problemsDuring } from "../model/diagnostics.js";
import { lunRef } from "../model/names/lun-ref.js";
import type { Target } from "../model/names/target.js";
import { BASIC_NEEDS, type ReadRequest, withUseReads } from "../model/needs.js";
import type { Lun, Observed } from "../model/observed.js";
import { useWarnings } from "../model/use.js";
import { identityOf } from "../objects/lun.js";
import { keyOf } from "../objects/subjects.js";
import { reads } from "../scsimgr/reads.js";
import { nonBlankLines } from "../util/text.js";
import { answersOf } from "./answers.js";
import { type Evidence, replyTo, worked } from "./evidence.js";
import { residueOf } from "./residue.js";
import { ProbeRunner } from "./runner.js";
import { type Results, SCOPES, trialsFor } from "./script.js";
import { needsOfProbe, requireSpare, unpublishedReads } from "./spare.js";
import { Transcript } from "./transcript.js";
import { assumptionsOf, featuresOf } from "./verdicts.js";

const SAMPLE_LINES = 8;

export interface ProbeRequest {
  context: Context;
  name?: string;
  target: Target;
  groups: string[];
  connection: Connection;
  /** The spare disk, as it was typed. */
  lun: string;
  lock: LockRequest;
  journal: string;
  audit: Audit;
  /** Ends the trials. What they changed is still put back. */
  stop: AbortSignal;
  /** Gives the other hosts that it has read. Rejects if one of them uses the disk, or cannot be read. */
  checkOtherHosts: (spare: Lun, needs: ReadRequest) => Promise<OtherHost[]>;
  /** Shows what will be run, and rejects unless a person agrees. */
  agree: (plan: ProbePlan) => Promise<void>;
}

export interface ProbeOutcome {
  report: ProbeReport;
  transcript: Transcript;
}

function planOf(host: string, spare: Lun): Omit<ProbePlan, "otherHosts" | "warnings"> {
  const steps = trialsFor(spare).map(({ operation, condition }) => ({
    argv: operation.argv,
    condition: condition?.text,
  }));
  const { device, wwid, alias } = lunRef(host, spare);
  const disk = { product: `${spare.vendor ?? ""} ${spare.product ?? ""}`, wwid, alias };
  return { host, device, disk, steps, reads: unpublishedReads(spare) };
}

function samplesOf({ spare, replies, results }: Evidence): ProbeReport["samples"] {
  const scopeList = reads.scopeList().argv;
  return [reads.allLuns().argv, scopeList, ...unpublishedReads(spare)].flatMap((argv) => {
    const reply = replyTo(argv === scopeList ? (results.addChild?.replies ?? replies) : replies, argv);
    return reply
      ? {
          argv,
          status: reply.status,
          lines: [...nonBlankLines(reply.stdout.slice(0, 10_000)), ...reply.stderr].slice(0, SAMPLE_LINES),
        }
      : [];
  });
}

class Probe {
  private readonly transcript = new Transcript();
  readonly session: HostSession;
  /** Follows an interrupt only until the first write: after that, the session must still put things back. */
  private readonly abandon = new AbortController();

  constructor(private readonly request: ProbeRequest) {
    const onOpen = (host: LiveHost): void => {
      host.read = tappedRead(host, (argv, reply) => this.transcript.add(argv, reply));
    };
    this.session = new HostSession(
      request.context,
      request.target,
      { ...request.connection, onOpen },
      this.abandon.signal,
    );
  }

  async run(): Promise<ProbeOutcome> {
    const { request, transcript } = this;
    const giveUp = (): void => this.abandon.abort();
    request.stop.addEventListener("abort", giveUp);
    const { host, found, spare } = await this.prepare();
    request.stop.removeEventListener("abort", giveUp);

    const replies = transcript.latest();
    const journal = new Journal(request.context, request.journal);
    try {
      const { results, errors } = await this.experiment(journal, host, found, spare);
      const evidence = { found, spare, replies, results };
      const answers = answersOf(evidence);
      const assumptions = assumptionsOf(evidence, answers);
      const now = await this.session.read(needsOfProbe(spare.device)).then(
        ({ observed }) => observed,
        () => undefined,
      );
      const report: ProbeReport = {
        formatVersion: 1,
        answers,
        assumptions,
        features: featuresOf(evidence, answers, assumptions),
        samples: samplesOf(evidence),
        remains: residueOf(evidence, answers, now),
        errors,
        host,
        simulated: request.target.kind === "sim",
        journal: journal.file,
      };
      return { report, transcript };
    } finally {
      journal.close();
    }
  }

  /** Asks, and then reads the host again under the lock. */
  private async prepare(): Promise<{ host: string; found: Observed; spare: Lun }> {
    const { request, session } = this;
    const needs = { ...needsOfProbe(request.lun), knownUse: await session.readUse() };
    const { observed } = await session.read(needs);
    const host = request.name ?? observed.identity.nodeName;
    const agreed = requireSpare(observed, request.lun);
    const otherHosts = await request.checkOtherHosts(agreed, withUseReads(BASIC_NEEDS));
    await request.agree({ ...planOf(host, agreed), otherHosts, warnings: useWarnings(observed.use) });
    // The question may have waited for long.
    await request.checkOtherHosts(agreed, BASIC_NEEDS);

    await session.lock(request.lock);
    const { observed: found } = await session.read({ ...needs, everyValue: true });
    const spare = requireSpare(found, request.lun);
    const likeness = (lun: Lun): string => JSON.stringify([identityOf(lun), planOf(host, lun)]);
    if (likeness(spare) !== likeness(agreed))
      throw new Failure({
        code: "unfit-disk",
        summary: `${spare.device} has changed since the probe said what it would run`,
        hint: "Nothing was changed. Run it again.",
      });
    const live = session.lockedHost;
    const extraReads = [...unpublishedReads(spare), ...(live.simulated ? [] : [reads.process().argv])];
    await Promise.all(extraReads.map((argv) => live.read(argv, () => undefined)));
    session.stopIfInterrupted();
    return { host, found, spare };
  }

  private async experiment(
    journal: Journal,
    host: string,
    found: Observed,
    spare: Lun,
  ): Promise<{ results: Results; errors: Problem[] }> {
    const {
      session,
      request: { context, lock, stop, target, connection, groups },
    } = this;
    journal.begin({ command: "apply", by: lock.by, fleet: false, audit: this.request.audit });
    journal.add([
      {
        type: "host",
        host,
        ...found.identity,
        target: storedTarget(context.fs, target),
        sudo: connection.sudo,
        groups,
      },
    ]);
    const runner = new ProbeRunner(
      session,
      journal,
      host,
      this.transcript,
      needsOfProbe(spare.device),
      found,
    );
    const errors = runner.doing.end(
      await problemsDuring(async () => {
        for (const trial of trialsFor(spare)) {
          if (stop.aborted) throw interrupted();
          await runner.make(trial);
        }
      }),
    );
    const { results, doing } = runner;
    // A scope that the host has just refused to delete is among what remains, and is not tried again.
    const stuck =
      results.deleteParent && results.deleteChild && !worked(results.deleteChild)
        ? [SCOPES.child, SCOPES.parent]
        : [];
    const sent = doing.sent.filter(({ operation }) => !stuck.includes(keyOf(operation.object)));
    const consent = new Consent([], ["enable-lun"], "saved-plan");
    const left = await rollBack({ host, session, lock, journal, consent, found, sent });
    return { results, errors: [...errors, ...left] };
  }
}

export async function probeHost(request: ProbeRequest): Promise<ProbeOutcome> {
  refuseSnapshot(request.target);
  const probe = new Probe(request);
  try {
    return await probe.run();
  } finally {
    await probe.session.close();
  }
}
