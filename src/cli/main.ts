import { processInvocation } from "./process.js";
import { runCli } from "./run.js";

void runCli(processInvocation()).then((status) => (process.exitCode = status));
