import type { HistoryRun } from "../../assess/history.js";
import type { Row } from "../../assess/inventory.js";
import { deviceOf, lunRefOf, nameOf } from "../../objects/subjects.js";
import { csv } from "../shared/csv.js";

const COLUMNS =
  "time host object device wwid setting before after saved_before saved_after outcome rollback undone reason command user commit message job journal run".split(
    " ",
  );

/** A row for each change. */
export function historyCsv(runs: HistoryRun[]): string {
  const rows = runs.flatMap(
    ({ changes, time, command, user, by, commit = "", message = "", job = "", journal, run }) =>
      changes.map(
        ({
          host,
          object,
          setting,
          before,
          after,
          outcome,
          rollback,
          undone,
          reason = "",
          ...change
        }): Row => ({
          time: change.time ?? time ?? "",
          host,
          object: nameOf(object),
          device: deviceOf(object),
          wwid: lunRefOf(host, object).wwid,
          setting,
          before,
          after,
          saved_before: change.savedBefore ?? "",
          saved_after: change.savedAfter ?? "",
          outcome,
          rollback,
          undone,
          reason,
          command,
          user: user ?? by,
          commit,
          message,
          job,
          journal,
          run,
        }),
      ),
  );
  return csv(COLUMNS, rows);
}
