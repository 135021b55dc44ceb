import { DISK_DRIVER } from "./catalogue.js";

/** What a scope covers, without padding. Each part needs the ones before it. */
export interface ScopeParts {
  driver: string;
  type?: string;
  vendor?: string;
  product?: string;
  revision?: string;
}

export const INQUIRY_WIDTHS = { vendor: 8, product: 16, revision: 4 } as const;
export type InquiryField = keyof typeof INQUIRY_WIDTHS;

/** The one scope that exists without being added. */
export const DISK_SCOPE = `/escsi/${DISK_DRIVER}`;

const PRODUCT_START = INQUIRY_WIDTHS.vendor + 1;
const REVISION_START = PRODUCT_START + INQUIRY_WIDTHS.product + 1;
const SCOPE_FORM = /^\/escsi\/([A-Za-z]\w*)(?:\/(0x[0-9a-f]{1,2})(?:\/(.*))?)?$/i;

/** The names of the scopes that cover these parts, from the driver's to the narrowest. */
export function scopeChain(parts: ScopeParts): string[] {
  const elements = [
    parts.type,
    parts.vendor?.padEnd(INQUIRY_WIDTHS.vendor),
    parts.product?.padEnd(INQUIRY_WIDTHS.product),
    parts.revision?.padEnd(INQUIRY_WIDTHS.revision),
  ];
  let name = `/escsi/${parts.driver}`;
  const chain = [name];
  for (const element of elements) {
    if (element === undefined) break;
    chain.push((name += `/${element}`));
  }
  return chain;
}

export function scopeName(parts: ScopeParts): string {
  return scopeChain(parts).at(-1) ?? "";
}

export function deviceType(number: number | bigint): string {
  return `0x${number.toString(16)}`;
}

/** Splits by position, since vendors and products can hold slashes. The last element may lack its padding. */
function splitByPosition(inquiry: string): string[] | undefined {
  if (inquiry.length < PRODUCT_START) return [inquiry];
  if (inquiry[PRODUCT_START - 1] !== "/") return undefined;
  const elements = [inquiry.slice(0, PRODUCT_START - 1), inquiry.slice(PRODUCT_START, REVISION_START - 1)];
  if (inquiry.length < REVISION_START) return elements;
  const revision = inquiry.slice(REVISION_START);
  const fits = inquiry[REVISION_START - 1] === "/" && revision.length <= INQUIRY_WIDTHS.revision;
  return fits ? [...elements, revision] : undefined;
}

/** Splits a name whose padding was collapsed or left out. */
function splitBySlashes(inquiry: string): string[] {
  const [vendor = "", ...rest] = inquiry.split("/");
  if (rest.length < 2) return [vendor, ...rest];
  const product = rest.slice(0, -1).join("/");
  const last = rest.at(-1) ?? "";
  // Where padding left a blank behind, a short product without one has not ended: the slash is part of it.
  const productGoesOn =
    vendor.endsWith(" ") && !product.endsWith(" ") && product.length < INQUIRY_WIDTHS.product;
  const isRevision = last.trimEnd().length <= INQUIRY_WIDTHS.revision && !productGoesOn;
  return isRevision ? [vendor, product, last] : [vendor, rest.join("/")];
}

function parseWith(name: string, split: (inquiry: string) => string[] | undefined): ScopeParts | undefined {
  const [, driver, type, inquiry] = SCOPE_FORM.exec(name) ?? [];
  const elements = inquiry === undefined ? [] : split(inquiry);
  if (driver === undefined || elements === undefined) return undefined;
  const [vendor, product, revision] = elements.map((element) => element.trimEnd());
  return { driver, type: type && deviceType(Number(type)), vendor, product, revision };
}

/** The parts of a name whose trailing blanks may have been cut. */
export function parseTrimmedScope(name: string): ScopeParts | undefined {
  return parseWith(name, splitByPosition);
}

/** The padded name that a line of ddr_list may stand for. */
export function withPadding(listed: string): string | undefined {
  const parts = parseTrimmedScope(listed);
  const padded = parts && scopeName(parts);
  return padded?.startsWith(listed.trimEnd()) ? padded : undefined;
}

/** The parts of a fully padded name. Any other name covers no LUN. */
export function parseScope(name: string): ScopeParts | undefined {
  const parts = parseTrimmedScope(name);
  return parts && scopeName(parts) === name ? parts : undefined;
}

/** The parts of a name as a person typed or pasted it. They may be too long. */
export function parseTypedScope(name: string): ScopeParts | undefined {
  return (
    parseScope(name) ??
    parseWith(name.trim(), (inquiry) => {
      const byPosition = splitByPosition(inquiry);
      const holdsSlash = byPosition?.some((element) => element.includes("/")) ?? true;
      const fullyPadded =
        byPosition?.length === 3 || (byPosition?.length === 2 && / {2}$/.test(byPosition[0] ?? ""));
      const slashInProduct = fullyPadded && !/ \//.test(byPosition[1] ?? "");
      return !holdsSlash || slashInProduct ? byPosition : splitBySlashes(inquiry);
    })
  );
}

/** Also of a name that cannot be parsed whole. */
export const driverOfScope = (scope: string): string | undefined => scope.split("/")[2];
