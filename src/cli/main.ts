import { problemsOf } from "../model/failure.js";
import { EXIT } from "./exit-status.js";
import { buildProgram } from "./program.js";
import { showProblems } from "./show-errors.js";

buildProgram()
  .parseAsync()
  .catch((error: unknown) => {
    showProblems(problemsOf(error));
    process.exitCode = EXIT.error;
  });
