// Compiles the schemas into validators, embeds the shell files, and bundles the command and the library into dist/.
// With --readable the bundle keeps its names, for profiling.
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Ajv } from "ajv";
import standaloneCode from "ajv/dist/standalone/index.js";
import { build, type BuildOptions, type Metafile, type Plugin } from "esbuild";
import { writeDeclarations } from "./declarations.js";
import { readSchema, SCHEMA_NAMES } from "./schemas.js";

async function compileValidator(name: string, firstError = false): Promise<void> {
  // People write the YAML file, so its errors come all at once and with what the messages need.
  const forPeople = name === "scsicfg";
  const ajv = new Ajv({
    code: { source: true },
    allErrors: forPeople && !firstError,
    verbose: forPeople,
    allowUnionTypes: true,
    inlineRefs: false,
  });
  if (name === "journal") ajv.addSchema(readSchema("plan"), "plan.schema.json");
  const contents = standaloneCode(ajv, ajv.compile(readSchema(name)));
  await build({
    stdin: { contents, resolveDir: "." },
    bundle: true,
    format: "cjs",
    platform: "node",
    minify: true,
    outfile: `dist/validators/${name}${firstError ? "-first-error" : ""}.cjs`,
  });
}

/** A file's opening comment is for maintainers, and is not sent to hosts. */
function embedShellFiles(): void {
  const names = readdirSync("src/shell", { recursive: true, encoding: "utf8" });
  for (const name of names.filter((each) => /\.(sh|bash|awk)$/.test(each))) {
    const text = readFileSync(join("src/shell", name), "utf8")
      .replaceAll("\r\n", "\n")
      .replace(/^(#.*\n)+\n/, "");
    mkdirSync(dirname(join("build/shell", name)), { recursive: true });
    writeFileSync(join("build/shell", `${name}.js`), `export default ${JSON.stringify(text)};\n`);
  }
}

const validatorsBesideBundle: Plugin = {
  name: "validators beside the bundle",
  setup: (bundler) =>
    bundler.onResolve({ filter: /^#validators$/ }, () => ({
      path: "./validators/index.cjs",
      external: true,
    })),
};

function licenceNotices({ inputs }: Metafile): string {
  const folders = Object.keys(inputs).flatMap(
    (file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? [],
  );
  const notices = [...new Set([...folders, "node_modules/ajv"])].sort().map((folder) => {
    const licence = readdirSync(folder).find((file) => /^licen[sc]e/i.test(file));
    if (licence === undefined) throw new Error(`${folder} has no licence file to ship`);
    const { name, version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as {
      name: string;
      version: string;
    };
    return `===== ${name} ${version}\n\n${readFileSync(join(folder, licence), "utf8")}`;
  });
  return `The scsicfg command and library hold code of these packages.\n\n${notices.join("\n")}`;
}

for (const folder of ["build", "dist"]) rmSync(folder, { recursive: true, force: true });
mkdirSync("dist");
embedShellFiles();
await Promise.all([...SCHEMA_NAMES.map((name) => compileValidator(name)), compileValidator("scsicfg", true)]);
writeFileSync("dist/validators/index.cjs", "module.exports = (name) => require(`./${name}.cjs`);\n");
const BUNDLE = {
  bundle: true,
  platform: "node",
  target: "node20.19",
  plugins: [validatorsBesideBundle],
  metafile: true,
} satisfies BuildOptions;
const [{ metafile }] = await Promise.all([
  build({
    ...BUNDLE,
    entryPoints: ["src/cli/main.ts"],
    outfile: "dist/scsicfg.cjs",
    format: "cjs",
    banner: { js: "#!/usr/bin/env node" },
    minify: !process.argv.includes("--readable"),
  }),
  // Not minified, so that a program's stack traces and profiles can be read.
  build({
    ...BUNDLE,
    entryPoints: ["src/index.ts"],
    outfile: "dist/index.js",
    format: "esm",
    // The yaml package requires modules of Node.js.
    banner: {
      js: 'import { createRequire } from "node:module";\nconst require = createRequire(import.meta.url);',
    },
  }),
]);
writeDeclarations("src/index.ts", "dist/types");
// It imports an embedded file, which has only just been written.
(await import("./manual.js")).writeManual("dist/share");
chmodSync("dist/scsicfg.cjs", 0o755);
writeFileSync("dist/THIRD-PARTY-NOTICES.txt", licenceNotices(metafile));
