/** What tells one host from another. */
export interface HostIdentity {
  /** `uname -n`, which holds 8 bytes by default, so hosts can share it. */
  nodeName: string;
  /** Nothing if the host did not say, or if what was stored does not record it. */
  hostname?: string;
}

/** Whether nothing shows that these are two hosts. */
export function mayBeOneHost(a: HostIdentity, b: HostIdentity): boolean {
  return a.nodeName === b.nodeName && (a.hostname ?? b.hostname) === (b.hostname ?? a.hostname);
}

/** How a host fails to prove that it is the expected one. */
export function identityMismatch(expected: HostIdentity, found: HostIdentity): string | undefined {
  if (found.nodeName !== expected.nodeName)
    return `is another host: its node name is ${found.nodeName}, not ${expected.nodeName}`;
  if (expected.hostname === undefined || expected.hostname === found.hostname) return undefined;
  return found.hostname === undefined
    ? `may be another host: \`hostname\` gives no name there, and should give ${expected.hostname}`
    : `is another host: its hostname is ${found.hostname}, not ${expected.hostname}`;
}

/** The names under which a fleet may list a host, the most telling first. */
export function namesOfHost({ nodeName, hostname }: HostIdentity): string[] {
  return hostname === undefined ? [nodeName] : [hostname, hostname.replace(/\..*/, ""), nodeName];
}

/** The identity that a plan or a journal records. */
export function recordedIdentity({ nodeName, hostname }: Partial<HostIdentity>): HostIdentity | undefined {
  return nodeName === undefined ? undefined : { nodeName, hostname };
}
