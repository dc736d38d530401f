/** Removes the jobs and answers of a server's clients once they are too old. */

import { errorMessage } from "../../errors.ts";
import { purgeServedBefore } from "../../history/served.ts";
import { DAY_MS } from "../../language/days.ts";
import type { DataStore } from "../../store/data.ts";
import { scanTable } from "../../store/data.ts";
import type { Service } from "../service.ts";
import { PrivateUploads } from "./private-uploads.ts";
import { jobTable } from "./queue.ts";

const JOB_DAYS = 7;

async function purgeJobsBefore(data: DataStore, limit: Date): Promise<void> {
  for await (const { key, value } of scanTable(jobTable(data))) {
    if (value.finished !== null && new Date(value.finished) < limit) await jobTable(data).delete(key);
  }
}

export async function expireClientData({ workspace }: Service): Promise<void> {
  const { config, data, notify } = workspace;
  const daysAgo = (days: number): Date => new Date(Date.now() - days * DAY_MS);
  const keepDays = config.settings["history.keep_days"];
  try {
    await purgeJobsBefore(data, daysAgo(JOB_DAYS));
    await new PrivateUploads(workspace).prune();
    if (keepDays > 0) await purgeServedBefore(data, daysAgo(keepDays));
  } catch (error) {
    notify({ type: "warning", message: `Old jobs and answers were not removed: ${errorMessage(error)}` });
  }
}
