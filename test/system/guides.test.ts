// Follows docs/guides.md as a reader would.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ROOT } from "../support/scratch-folder.js";
import { Workspace } from "../support/workspace.js";

const guides = readFileSync(`${ROOT}/docs/guides.md`, "utf8");

/** Each section's lines go under its key, which is added if the file lacks it. */
function withSections(file, addition) {
  return addition.split(/^(?=\w)/m).reduce((text, section) => {
    const key = new RegExp(`^${section.split("\n")[0]}\n`, "m");
    return key.test(text) ? text.replace(key, () => section) : text + section;
  }, file);
}

test("every command of the guides does what they say", { timeout: 300_000 }, async () => {
  const space = new Workspace().withCommandOnPath();
  const commands = [];
  let output = "";
  const follow = {
    async sh(block) {
      output = "";
      for (const command of block.trim().split(/(?<!\\)\n/)) {
        const { status, stdout, stderr } = await space.shell(command);
        expect(status, `${command}\n${stdout}${stderr}`).toBe(
          Number(/# exit status (\d)$/.exec(command)?.[1] ?? 0),
        );
        output += stdout + stderr;
        commands.push(command);
      }
    },
    text: (block) => expect(output).toContain(block.trim()),
    yaml(block) {
      const [, adds, name, text] = /^# (add to )?(\S+)\n([^]*)/.exec(block);
      space.write(name, adds ? withSections(space.read(name), text) : text);
    },
    diff(block) {
      const [before, after] = block.split("\n").map((line) => line.slice(1));
      expect(space.read("scsicfg.yaml")).toContain(before);
      if (output.includes("change the line to")) expect(output).toContain(after);
      space.write("scsicfg.yaml", space.read("scsicfg.yaml").replace(before, after));
    },
  };
  for (const [, language, block] of guides.matchAll(/^```(\w*)\n([^]*?)^```/gm))
    await follow[language](block);
  expect(commands.filter((command) => command.startsWith("scsicfg "))).toHaveLength(
    guides.match(/^scsicfg /gm).length,
  );
});
