import type { ErrorCode } from "../generated/codes.js";
import type { Problem } from "../generated/plan.js";
import { lineOf } from "../model/diagnostics.js";
import { visible } from "../util/text.js";

/** Why a call has no document to give. A host's failure is in the document instead. */
export class ScsicfgError extends Error {
  override readonly name: string = "ScsicfgError";
  /** That of the first of `errors`. */
  readonly code: ErrorCode;
  /** Every error that the command would print. A YAML file can have many. */
  readonly errors: (Problem & { code: ErrorCode })[];

  constructor(errors: ScsicfgError["errors"], options?: { cause?: unknown }) {
    const [first] = errors;
    const place = first?.source ? `${lineOf(first.source)}: ` : "";
    const more = errors.length > 1 ? ` (and ${errors.length - 1} more)` : "";
    super(visible(place + (first?.summary ?? "") + more), options);
    this.code = first?.code ?? "internal";
    this.errors = errors;
  }
}
