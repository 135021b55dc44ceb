import { expect, test } from "vitest";
import { readPage } from "../support/pages.js";
import { Workspace } from "../support/workspace.js";

// Pastes docs/guides.md into bash, word for word.
const [, ...sections] = readPage("docs/guides.md").split(/^## /m);
const [setUp, adopt, ...guides] = sections;

/** A here-document, a loop, or a line with those that continue it. */
const COMMAND_FORMS = /^.*<<'EOF'\n[^]*?^EOF$|^for [^]*?^done$|^(?:.*\\\n)*.+$/gm;

/** A block of shell is run, one of text must have been printed, and a diff is made in the file that the prose last named. */
async function follow(space, section) {
  let output = "";
  const steps = {
    async sh(block) {
      output = "";
      for (const command of block.match(COMMAND_FORMS)) {
        const { status, stdout, stderr } = await space.startProgram("bash", ["-ec", command]).finished;
        expect(status, `${command}\n${stdout}${stderr}`).toBe(
          Number(/# exit status (\d)$/.exec(command)?.[1] ?? 0),
        );
        output += stdout + stderr;
      }
    },
    text: (block) => expect(output).toContain(block.trim()),
    diff(block, prose) {
      const file = prose.match(/(?<=`)[\w-]+\.yaml(?=`)/g).at(-1);
      const [before, after] = ["-", "+"].map(
        (sign) =>
          block
            .split(/^/m)
            .find((line) => line.startsWith(sign))
            ?.slice(1) ?? "",
      );
      expect(space.read(file).split(before), file).toHaveLength(2);
      if (output.includes("change the line to")) expect(output).toContain(after);
      space.write(file, space.read(file).replace(before, after));
    },
  };
  const blocks = [...section.matchAll(/^```(\w*)\n([^]*?)^```/gm)];
  expect(blocks).not.toEqual([]);
  for (const { index, 1: language, 2: block } of blocks)
    await steps[language](block, section.slice(0, index));
}

async function followAll(...some) {
  const space = new Workspace().withCommandOnPath();
  for (const section of [setUp, adopt, ...some]) await follow(space, section);
}

test.concurrent("the guides work one after another", { timeout: 300_000 }, () => followAll(...guides));

test.concurrent.each(guides.map((guide) => [guide.split("\n")[0], guide]))(
  "%s works by itself",
  { timeout: 300_000 },
  (_, guide) => followAll(guide),
);
