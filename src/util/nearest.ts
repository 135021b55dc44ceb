import { distance } from "fastest-levenshtein";

/** The candidate that takes the fewest edits, whatever the case. */
export function nearest(text: string, candidates: Iterable<string>): string | undefined {
  const wanted = text.slice(0, 100).toLowerCase();
  let best: string | undefined;
  let fewest = Infinity;
  for (const candidate of candidates) {
    const edits = distance(wanted, candidate.toLowerCase());
    if (edits < fewest) [best, fewest] = [candidate, edits];
  }
  return best;
}

/** A question for a hint, if a candidate is near enough to be what was meant. */
export function didYouMean(text: string, candidates: Iterable<string>): string | undefined {
  const best = nearest(text, candidates);
  if (best === undefined) return undefined;
  const edits = distance(text.slice(0, 100).toLowerCase(), best.toLowerCase());
  return edits <= Math.max(2, text.length * 0.45) ? `Did you mean ${best}?` : undefined;
}
