// What ssh's words say of a connection that failed.
import { Failure, type Message } from "../../model/diagnostics.js";
import { formatTarget } from "../../model/names/target.js";
import { negotiationAdvice, signatureAdvice } from "./algorithms.js";
import type { SshLog } from "./log.js";
import { addressOf, type SshTarget } from "./process.js";

/** ssh says "Broken pipe" if it was writing just then. OpenSSH 7 says no more than "write: Broken pipe". */
const DROPPED = /_exchange_identification: |^Connection (closed|reset) by |(^write|port \d+): Broken pipe/m;
const PROXIED = /Executing proxy command: (?:exec )?([^\r\n]*)/;
/** Options that OpenSSH 7.6 lacks, so that they cannot be overridden for everyone. */
const SESSION_OPTIONS = "the ssh config sets SessionType, StdinNull or ForkAfterAuthentication for this host";

/** In the order in which ssh passes them. A ProxyCommand names none. */
function jumpHostsOf(log: SshLog): string[] {
  const [, options = "", last] = log.noted(/ProxyCommand from ProxyJump: (.*) (\S+)\r?$/m) ?? [];
  return last === undefined ? [] : [...(/ -J (\S+)/.exec(options)?.[1]?.split(",") ?? []), last];
}

/**
 * Once the host's sshd has greeted, its limit on waiting logins is passed. Under `ssh -v` the ssh of each jump host
 * logs its greetings too, so every ssh that has sent one must have had its answer.
 */
function hasGreeted(log: SshLog): boolean {
  return log.count("Remote protocol version") >= Math.max(1, log.count("Local version string"));
}

/** What stands before the host, if the login has got no further than that. */
function stuckAt(log: SshLog): string | undefined {
  if (!log.noted(PROXIED) || hasGreeted(log)) return undefined;
  const names = jumpHostsOf(log);
  if (names.length > 0) return `its jump host ${names.join(" or ")}`;
  return `the jump host of its ProxyCommand (${log.noted(PROXIED)?.[1] ?? ""})`;
}

/** A cause that another try would meet again. The patterns are narrow, since a login banner is among the words. */
function lastingCause(target: SshTarget, log: SshLog): Message | undefined {
  const jump = stuckAt(log);
  const who = jump ?? "the host";
  const [jumpHost, another] = jumpHostsOf(log);
  const name = jump === undefined ? addressOf(target) : ((another ? undefined : jumpHost) ?? "JUMP-HOST");
  const needsKey =
    "scsicfg never asks for a password. Load a key that it accepts (ssh-add), and check the user name.";
  const causes: [RegExp, string, Omit<Message, "summary">][] = [
    [
      /^spawn \S+ (ENOENT|EACCES)|^ssh: .*(not found|No such file or directory)$/m,
      "the ssh program was not found",
      { hint: "Install the OpenSSH client, or correct SCSICFG_SSH_COMMAND." },
    ],
    [
      /Bad configuration option|bad configuration options|^Bad owner or permissions|^Can't open user config/m,
      "ssh refuses its own config",
      { hint: "Correct the file that ssh names. Only its owner may be able to write to it." },
    ],
    [
      /Permission denied \(|Too many authentication failures/,
      `${who} refused the login`,
      log.said(/Too many authentication failures/)
        ? {
            hint: `ssh offered more keys than MaxAuthTries allows. Under \`Host ${name}\` in ~/.ssh/config, name the right one with IdentityFile, and set \`IdentitiesOnly yes\`.`,
          }
        : signatureAdvice(name, log, needsKey),
    ],
    [
      /Host key verification failed/,
      `${jump === undefined ? "its host key" : `the host key of ${jump}`} is unknown or has changed`,
      { hint: `Log in once with \`ssh ${name}\`, check the key's fingerprint, and accept it.` },
    ],
    [/no matching .* found/, `${who} offers no algorithm that this ssh allows`, negotiationAdvice(name, log)],
    [
      /Bad server host key: Invalid key length/,
      `${who} has an RSA key that is too short for this ssh`,
      {
        hint: `Give it a longer host key. For one of 1024 bits, \`RequiredRSASize 1024\` under \`Host ${name}\` in ~/.ssh/config will do.`,
      },
    ],
    [
      /open failed: administratively prohibited/,
      `${who} does not allow this connection`,
      {
        hint: "Check AllowTcpForwarding, DisableForwarding and PermitOpen in the jump host's sshd_config, and the options of the key in its authorized_keys.",
      },
    ],
    [
      /stdio forwarding (request )?failed/i,
      `${jump ?? "its jump host"} cannot reach it`,
      { hint: "Check the name, the port and the network, as the jump host sees them." },
    ],
    [
      /Could not resolve hostname|connect to host .* port \d+: |Connection (refused|timed out)|No route to host|is unreachable/,
      `${who} is unreachable`,
      { hint: "Check the name, the port and the network." },
    ],
  ];
  if (jump !== undefined)
    causes.push([
      /^\S*sh:.*(not found|No such file or directory|no such file|Permission denied)|Unknown command/m,
      "the program of its ProxyCommand cannot be run",
      { hint: `Install it, or correct the ProxyCommand that \`ssh -G ${addressOf(target)}\` shows.` },
    ]);
  const found = causes.find(([pattern]) => log.said(pattern));
  return found && { summary: found[1], ...found[2] };
}

/** Whether the login was dropped as a busy sshd drops one. */
export function wasTurnedAway(target: SshTarget, log: SshLog): boolean {
  return log.said(DROPPED) !== null && !hasGreeted(log) && !lastingCause(target, log);
}

function unexplainedCause(target: SshTarget, log: SshLog, tries: number): Message {
  if (wasTurnedAway(target, log)) {
    return {
      summary: `the connection was closed before the login${tries > 1 ? `, ${tries} times` : ""}`,
      hint: "If the sshd of the host or of a jump host is busy, lower --parallel or raise its MaxStartups. Otherwise it bars this address (hosts.deny, PerSourcePenalties), or a ProxyCommand fails; its log says which. `LogLevel QUIET` for a jump host also hides a refused login.",
    };
  }
  if (log.said(DROPPED)) {
    return {
      summary: "the host closed the connection during the login",
      hint: "The log of its sshd says why. The account may be locked or expired.",
    };
  }
  return {
    summary: "ssh ended before the host's shell answered",
    hint: `\`echo uname | ssh ${addressOf(target)} sh\` must print HP-UX. It does not if ${SESSION_OPTIONS}, or if the account has a forced command or a restricted shell.`,
  };
}

/** Explains an ssh that ended before the host's shell answered. */
export function connectFailure(target: SshTarget, log: SshLog, tries: number): Failure {
  const cause = lastingCause(target, log) ?? unexplainedCause(target, log, tries);
  return new Failure({
    ...cause,
    code: "cannot-connect",
    summary: `Cannot connect to ${formatTarget(target)}: ${cause.summary}`,
    quote: log.messages.slice(-5),
  });
}

/** Explains a login that timed out. */
export function silentLogin(target: SshTarget, log: SshLog, seconds: number): Failure {
  const jump = stuckAt(log);
  const isLoggedIn = log.noted(/Authenticated to |Authentication succeeded/);
  const hint =
    jump !== undefined
      ? `The jump host is silent, waits for an answer about its key or a password, or cannot reach the host. Log in once with \`ssh ${addressOf(target)}\` to see which.`
      : isLoggedIn
        ? `ssh logged in, but no shell answered: a login script waits for input, or ${SESSION_OPTIONS}.`
        : "The host is unreachable, or a login script waits for input.";
  return new Failure({
    code: "timeout",
    summary: `Timed out on ${formatTarget(target)}: ${jump === undefined ? "no answer to the login for" : `the login did not get past ${jump} in`} ${seconds} s`,
    quote: log.messages.slice(-3),
    hint,
  });
}

export function lostConnectionHint(log: SshLog): string {
  if (log.noted(/forking to background/))
    return "Set `ForkAfterAuthentication no` for this host in ~/.ssh/config.";
  const hint = "Check the network and the host, then run the command again.";
  return log.noted(PROXIED)
    ? `${hint} If the jump host has ControlMaster in the ssh config, give it \`ControlPersist 60\` too: without that, the first connection through it cuts the others as it ends.`
    : hint;
}
