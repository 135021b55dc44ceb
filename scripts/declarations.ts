import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative } from "node:path";
import type TypeScript from "typescript";

// An import would first scan all of the compiler for its exports, which takes a second.
const ts = createRequire(import.meta.url)("typescript") as typeof TypeScript;

/** Writes the declarations of a module and of those that they refer to. Each is made alone, which is far quicker than tsc. */
export function writeDeclarations(entry: string, folder: string): void {
  const files = new Set([entry]);
  for (const file of files) {
    const { outputText, diagnostics: [first] = [] } = ts.transpileDeclaration(readFileSync(file, "utf8"), {
      fileName: file,
      reportDiagnostics: true,
    });
    if (first) throw new Error(`${file}: ${ts.flattenDiagnosticMessageText(first.messageText, "\n")}`);
    const output = join(folder, relative(dirname(entry), file).replace(/\.ts$/, ".d.ts"));
    mkdirSync(dirname(output), { recursive: true });
    writeFileSync(output, outputText);
    for (const { fileName } of ts.preProcessFile(outputText).importedFiles)
      files.add(join(dirname(file), fileName.replace(/\.js$/, ".ts")));
  }
}
