// The lines of an ssh config that let a new ssh talk to an old sshd.
import { adviceToPaste, type Problem } from "../../model/diagnostics.js";
import type { SshLog } from "./log.js";

type Advice = Pick<Problem, "hint" | "paste">;

/** By ssh's word for a kind: its option, and the best of the algorithms that ssh has but leaves off. */
const KINDS: Record<string, [option: string, ...preferred: string[]]> = {
  "host key type": ["HostKeyAlgorithms", "ssh-rsa", "ssh-dss"],
  "key exchange method": [
    "KexAlgorithms",
    "diffie-hellman-group14-sha1",
    "diffie-hellman-group-exchange-sha1",
    "diffie-hellman-group1-sha1",
  ],
  cipher: ["Ciphers", "aes256-cbc", "aes192-cbc", "aes128-cbc", "3des-cbc"],
  MAC: ["MACs", "hmac-sha1", "hmac-sha1-96", "hmac-md5", "hmac-md5-96"],
};
/** The offer is the host's text, and must not bring anything else into a config. */
const ALGORITHM_NAME = /^\w[\w@.-]*$/;

/** OpenSSH before 8.5 has another name for one option, and stops at an option that it does not know. */
const OLD_CLIENT = /Local version string SSH-2\.0-OpenSSH_(7\.|8\.[0-4])/;

function userKeyOption(log: SshLog): string {
  return log.noted(OLD_CLIENT) ? "PubkeyAcceptedKeyTypes" : "PubkeyAcceptedAlgorithms";
}

function configAdvice(host: string, options: string[], value: string, lead = ""): Advice {
  const limit = value.endsWith("ssh-dss") ? "This needs an ssh older than OpenSSH 10. " : "";
  return adviceToPaste(
    `${lead}${limit}Put these lines into ~/.ssh/config, above any other \`Host\` that matches:`,
    [`Host ${host}`, ...options.map((option) => `  ${option} ${value}`)],
  );
}

/** After "no matching ... found". */
export function negotiationAdvice(host: string, log: SshLog): Advice {
  const [, kind = "", offer = ""] = log.said(/no matching (.*) found\. Their offer: (.*)/) ?? [];
  const [option, ...preferred] = KINDS[kind] ?? [];
  const offered = offer.split(",").filter((name) => ALGORITHM_NAME.test(name));
  const algorithm = preferred.find((name) => offered.includes(name)) ?? offered[0];
  if (option === undefined || algorithm === undefined)
    return { hint: "Give its sshd an algorithm of that kind that `ssh -Q` lists." };
  // An sshd with only such host keys takes no newer signature from a user's key either.
  const options = option === "HostKeyAlgorithms" ? [option, userKeyOption(log)] : [option];
  return configAdvice(host, options, `+${algorithm}`);
}

/** After a refused login, if a key's signature algorithm is or may be the cause. */
export function signatureAdvice(host: string, log: SshLog, otherwise: string): Advice {
  const options = [userKeyOption(log)];
  const skipped = log.noted(/Skipping (ssh-rsa|ssh-dss) key .* not in PubkeyAccepted/)?.[1];
  const takesOnlyOldRsa =
    log.noted(/Skipping ssh-rsa key .* not supported by server/) &&
    log.noted(/server-sig-algs=.*[<,]ssh-rsa[,>]/);
  if (skipped !== undefined || takesOnlyOldRsa || log.noted(/no mutual signature/))
    return configAdvice(
      host,
      options,
      `+${skipped ?? "ssh-rsa"}`,
      "ssh held a key back for its old algorithm. ",
    );
  // An sshd can announce newer RSA signatures, and still be set to refuse them. Then the old one must come first.
  const signsAnew = log.noted(/server-sig-algs=.*rsa-sha2/) && log.noted(/Offering public key: .*\bRSA\b/);
  if (signsAnew && !log.noted(OLD_CLIENT))
    return configAdvice(
      host,
      options,
      "^ssh-rsa",
      `${otherwise} If both are right, it may take only old RSA signatures. `,
    );
  return { hint: otherwise };
}
