/** The indexes that the host keeps open between searches. */

import { statSync } from "node:fs";
import { isFileName, isServed } from "../service/hints.ts";
import { Service } from "../service/service.ts";
import type { Config, Env } from "../settings/config.ts";
import type { Call } from "./call.ts";
import { watchedFingerprints } from "./watch.ts";

const KEPT_OPEN_MS = 5 * 60_000;
const PROXY_VARIABLES = ["HTTP_PROXY", "HTTPS_PROXY", "NO_PROXY"].flatMap((name) => [name, name.toLowerCase()]);
const ROUTE_VARIABLES = [...PROXY_VARIABLES, "NODE_EXTRA_CA_CERTS"];

const open = new Map<string, { service: Promise<Service>; timer: Timer }>();

/** An index that was deleted and built again is another file under the same name. */
function identityOf({ paths, settings }: Config): string {
  return [statSync(paths.index).ino, statSync(paths.data).ino, settings["search.sqlite_vec"], paths.index].join(" ");
}

function zoneOf({ TZ }: Env): string {
  const system = statSync("/etc/localtime", { throwIfNoEntry: false });
  return `${TZ} ${system?.ino} ${system?.mtimeMs}`;
}

/** The time zone decides what "yesterday" means, and a process keeps the one that it started in. */
const OWN_ZONE = zoneOf(process.env);

/** The host has another working folder. */
function hasRelativePath(env: Env): boolean {
  const embedder = isFileName(env.BRAIN_EMBEDDER ?? "") ? env.BRAIN_EMBEDDER : "";
  const paths = [env.BRAIN_CONFIG, env.BRAIN_HISTORY_DIR, env.BRAIN_MODELS_DIR, env.XDG_STATE_HOME, embedder];
  return paths.some((path) => path && !/^~?\//.test(path));
}

/** A process's requests go by the proxy and the certificates that it was started with. */
function hasOtherRoute(env: Env): boolean {
  return ROUTE_VARIABLES.some((name) => env[name] !== process.env[name]);
}

function openService(config: Config): Promise<Service> {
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

/** The caller's index, with the caller's settings. Null where the host would not find what the caller itself would. */
export async function serviceFor({ config, host }: Pick<Call, "config" | "host">): Promise<Service | null> {
  const { settings, env } = config;
  if (!settings["search.in_host"] || settings["database.url"]) return null;
  if (hasRelativePath(env) || zoneOf(env) !== OWN_ZONE) return null;
  const service = await openService(config);
  if (hasOtherRoute(env) && isServed((await service.embedder()) ?? "")) return null;
  return service.for({ config, watchedFingerprints: (all) => watchedFingerprints(all, { config, host }) });
}
