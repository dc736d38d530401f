/** The indexes that the host keeps open between searches. */

import { statSync } from "node:fs";
import { Service } from "../service/service.ts";
import type { Config } from "../settings/config.ts";

const KEPT_OPEN_MS = 5 * 60_000;

const open = new Map<string, { service: Promise<Service>; timer: Timer }>();

/** An index that was deleted and built again is another file under the same name. */
function identityOf({ paths, settings }: Config): string {
  return [statSync(paths.index).ino, statSync(paths.data).ino, settings["search.sqlite_vec"], paths.index].join(" ");
}

export function serviceFor(config: Config): Promise<Service> {
  const key = identityOf(config);
  let entry = open.get(key);
  if (!entry) {
    const service = Service.open(config);
    const forget = (): boolean => open.delete(key);
    service.catch(forget);
    const close = (): unknown =>
      forget() &&
      service.then(
        (opened) => opened.close(),
        () => {},
      );
    entry = { service, timer: setTimeout(close, KEPT_OPEN_MS).unref() };
    open.set(key, entry);
  }
  entry.timer.refresh();
  return entry.service;
}
