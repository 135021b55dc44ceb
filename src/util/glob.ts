/** `*` stands for any text, `?` for one character, and `[a-c]` or `[!a-c]` for one of a set. All else is itself. */
export function globMatcher(glob: string): (text: string) => boolean {
  const tests = (glob.match(/\[!?[^\]]+\]|./gs) ?? []).map((part) =>
    part === "*" ? part : characterTest(part),
  );
  // Going back only to the latest star keeps the time bounded, which a regular expression would not.
  return (text) => {
    let [at, star, resumeAt] = [0, -1, 0];
    for (let index = 0; index < text.length;) {
      const test = tests[at];
      if (test === "*") [star, resumeAt] = [at++, index];
      else if (test?.(text.charAt(index))) [at, index] = [at + 1, index + 1];
      else if (star >= 0) [at, index] = [star + 1, ++resumeAt];
      else return false;
    }
    return tests.slice(at).every((test) => test === "*");
  };
}

function characterTest(part: string): (character: string) => boolean {
  if (part.length === 1) return (character) => part === "?" || character === part;
  const negated = part.startsWith("[!");
  const ranges = part.slice(negated ? 2 : 1, -1).match(/.-.|./gs) ?? [];
  return (character) =>
    ranges.some((range) => range.charAt(0) <= character && character <= range.slice(-1)) !== negated;
}
