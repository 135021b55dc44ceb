import { readdirSync } from "node:fs";
import js from "@eslint/js";
import { createNodeResolver, importX } from "eslint-plugin-import-x";
import tseslint from "typescript-eslint";

/** What each folder of src/ may import from the others. Data runs one way. */
const MAY_IMPORT = {
  util: [],
  model: ["generated"],
  objects: ["model", "generated"],
  operations: ["model", "generated", "objects", "scsimgr"],
  files: ["model", "generated"],
  config: ["model", "generated", "objects", "files"],
  scsimgr: ["model", "generated", "objects"],
  shell: ["scsimgr"],
  sim: ["model", "generated", "objects", "files"],
  host: ["model", "generated", "files", "scsimgr", "shell", "sim"],
  observe: ["model", "generated", "objects", "scsimgr", "host"],
  plan: ["model", "generated", "objects", "operations", "scsimgr"],
  assess: ["model", "generated", "objects", "operations", "scsimgr", "plan"],
  redact: ["model"],
  report: ["model", "generated", "objects", "operations", "scsimgr", "shell", "plan", "assess"],
  apply: [
    "model",
    "generated",
    "objects",
    "operations",
    "files",
    "scsimgr",
    "host",
    "observe",
    "plan",
    "assess",
  ],
  probe: [
    "model",
    "generated",
    "objects",
    "operations",
    "scsimgr",
    "host",
    "observe",
    "plan",
    "assess",
    "apply",
  ],
  fleet: [
    "model",
    "generated",
    "objects",
    "operations",
    "files",
    "config",
    "host",
    "observe",
    "plan",
    "assess",
    "apply",
    "redact",
  ],
  api: ["model", "generated", "files", "config", "host", "apply", "fleet", "report"],
  library: ["model", "generated", "files", "host", "apply", "report", "api"],
};
const PURE = [
  "util",
  "model",
  "objects",
  "operations",
  "scsimgr",
  "shell",
  "plan",
  "assess",
  "report",
  "redact",
];
const REPORT_SUBJECTS = readdirSync("src/report").filter((name) => name !== "shared");
const NO_IO = "This folder is pure: take what it needs as an argument.";
const FROM_CONTEXT = "Take this from the Context, so that a command can run inside another program.";
const SURROUNDINGS = [
  ..."argv cwd env exit exitCode on stdin stdout stderr"
    .split(" ")
    .map((property) => ({ object: "process", property })),
  { object: "Date", property: "now" },
].map((use) => ({ ...use, message: FROM_CONTEXT }));

export default tseslint.config(
  { ignores: ["dist", "build", "reports", ".stryker-tmp"] },
  js.configs.recommended,
  {
    files: ["**/*.ts"],
    extends: [tseslint.configs.strict],
  },
  {
    files: ["{src,scripts,bench,examples}/**/*.ts"],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      "@typescript-eslint/no-confusing-void-expression": "off",
      "@typescript-eslint/no-meaningless-void-operator": "off",
      "@typescript-eslint/switch-exhaustiveness-check": [
        "error",
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  { files: ["test/**/*.ts"], rules: { "@typescript-eslint/no-non-null-assertion": "off" } },
  {
    files: ["src/**/*.ts"],
    plugins: { "import-x": importX },
    settings: {
      "import-x/extensions": [".ts"],
      "import-x/parsers": { "@typescript-eslint/parser": [".ts"] },
      "import-x/resolver-next": [createNodeResolver({ extensionAlias: { ".js": [".ts", ".js"] } })],
    },
    rules: {
      "import-x/no-cycle": ["error", { ignoreExternal: true }],
      "import-x/no-restricted-paths": [
        "error",
        {
          zones: [
            ...Object.entries(MAY_IMPORT).map(([folder, others]) => ({
              target: `src/${folder}`,
              from: "src",
              except: [...new Set([folder, "util", ...others])],
            })),
            ...["shared", ...REPORT_SUBJECTS].map((subject) => ({
              target: `src/report/${subject}`,
              from: "src/report",
              except: [...new Set([subject, "shared"])],
            })),
          ],
        },
      ],
    },
  },
  {
    files: ["src/**/*.ts"],
    ignores: ["src/cli/{main,process}.ts", "src/library/call.ts", "src/host/system-clock.ts"],
    rules: {
      "no-console": "error",
      "no-restricted-properties": ["error", ...SURROUNDINGS],
      "no-restricted-syntax": [
        "error",
        { selector: "NewExpression[callee.name='Date'][arguments.length=0]", message: FROM_CONTEXT },
      ],
    },
  },
  {
    files: PURE.map((folder) => `src/${folder}/**/*.ts`),
    rules: {
      "import-x/no-nodejs-modules": "error",
      "no-restricted-globals": [
        "error",
        ...["process", "console", "fetch", "setTimeout", "setInterval", "performance"].map((name) => ({
          name,
          message: NO_IO,
        })),
      ],
      "no-restricted-properties": [
        "error",
        ...SURROUNDINGS,
        { object: "Math", property: "random", message: NO_IO },
      ],
    },
  },
);
