// Compiles the schemas into validators, and bundles the command into dist/.
// With --readable the bundle keeps its names, for profiling.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Ajv } from "ajv";
import standaloneCode from "ajv/dist/standalone/index.js";
import { build, type Metafile, type Plugin } from "esbuild";
import { readSchema, SCHEMA_NAMES } from "./schemas.js";

async function compileValidator(name: string): Promise<void> {
  // People write the YAML file, so its errors come all at once and with what the messages need.
  const forPeople = name === "scsicfg";
  const ajv = new Ajv({
    code: { source: true, esm: true },
    allErrors: forPeople,
    verbose: forPeople,
    allowUnionTypes: true,
    inlineRefs: false,
  });
  if (name === "journal") ajv.addSchema(readSchema("plan"), "plan.schema.json");
  const contents = standaloneCode(ajv, ajv.compile(readSchema(name)));
  await build({
    stdin: { contents, resolveDir: "." },
    bundle: true,
    format: "esm",
    outfile: `build/validators/${name}.js`,
  });
}

function licenceNotices({ inputs }: Metafile): string {
  const folders = Object.keys(inputs).flatMap(
    (file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? [],
  );
  const notices = [...new Set([...folders, "node_modules/ajv"])].sort().map((folder) => {
    const licence = readdirSync(folder).find((file) => /^licen[sc]e/i.test(file));
    if (licence === undefined) throw new Error(`${folder} has no licence file to ship`);
    return `===== ${folder.replace(/^.*node_modules\//, "")}\n\n${readFileSync(join(folder, licence), "utf8")}`;
  });
  return `The scsicfg command holds code of these packages.\n\n${notices.join("\n")}`;
}

/** commander loads child_process, and with it the network modules, for a kind of subcommand that scsicfg lacks. */
const lazyChildProcess: Plugin = {
  name: "lazy-child-process",
  setup(bundler) {
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ importer, path }) =>
      importer.includes("commander") ? { path, namespace: "lazy" } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: "lazy" }, () => ({
      contents: 'exports.spawn = (...args) => require("child_process").spawn(...args);',
    }));
  },
};

/** Runs the usual commands, so that the cache holds the functions which they need. */
function warmCodeCache(): void {
  const folder = mkdtempSync(join(tmpdir(), "scsicfg-build-"));
  try {
    for (const args of [["init"], ["validate"], ["plan"]]) {
      execFileSync(process.execPath, [resolve("dist/scsicfg.cjs"), ...args], {
        cwd: folder,
        env: { SCSICFG_WRITE_CODE_CACHE: "1" },
      });
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
await Promise.all(SCHEMA_NAMES.map(compileValidator));
const common = { bundle: true, platform: "node", target: "node20.19", format: "cjs" } as const;
const [{ metafile }] = await Promise.all([
  build({
    ...common,
    entryPoints: ["src/cli/main.ts"],
    outfile: "dist/program.cjs",
    minify: !process.argv.includes("--readable"),
    metafile: true,
    plugins: [lazyChildProcess],
  }),
  build({
    ...common,
    entryPoints: ["src/cli/launcher.ts"],
    outfile: "dist/scsicfg.cjs",
    banner: { js: "#!/usr/bin/env node" },
  }),
]);
writeFileSync("dist/THIRD-PARTY-NOTICES.txt", licenceNotices(metafile));
warmCodeCache();
