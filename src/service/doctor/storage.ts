/** The checks of the index and of what searches it. */

import { opendirSync, statSync } from "node:fs";
import { errorCode } from "../../errors.ts";
import { idleRules, privacyStatus } from "../../privacy/status.ts";
import { findCollections } from "../../store/collections.ts";
import type { SqliteStore } from "../../store/sqlite/store.ts";
import type { Workspace } from "../../store/workspace.ts";
import { cosines } from "../../vectors/kernels.ts";
import { dot } from "../../vectors/quantise.ts";
import type { Finding } from "./check.ts";

export async function checkIndex({ store, data }: Workspace): Promise<Finding> {
  await data.verify?.();
  const [problem] = await store.check();
  if (problem) return { status: "fail", message: `The index is damaged: ${problem}.`, fix: "brain index --rebuild" };
  const { files, passages, embedded } = await store.counts({});
  return { status: "ok", message: `Sound. Files: ${files}, passages: ${passages}, embedded: ${embedded}.` };
}

export async function checkCollections({ data }: Workspace): Promise<Finding> {
  const collections = await findCollections(data);
  if (collections.length === 0)
    return { status: "warn", message: "No notes have been added.", fix: "brain add FOLDER" };
  for (const { name, kind, root } of collections) {
    try {
      if (kind === "folder") opendirSync(root!).closeSync();
      else if (kind === "file") statSync(root!);
    } catch (error) {
      const message = `${root}, the source of "${name}", cannot be read (${errorCode(error)}).`;
      return { status: "warn", message, fix: `mount it or allow access to it, or: brain remove ${name}` };
    }
  }
  return { status: "ok", message: collections.map(({ name }) => name).join(", ") };
}

export async function checkPrivacy(workspace: Workspace): Promise<Finding> {
  if ((await findCollections(workspace.data)).length === 0)
    return { status: "skipped", message: "There are no notes." };
  const privacy = await privacyStatus(workspace);
  const idle = idleRules(privacy);
  if (idle[0]) return { status: "warn", message: idle.map(({ message }) => message).join(" "), fix: idle[0].fix };
  return { status: "ok", message: `Private notes: ${privacy.notes}.` };
}

export function checkCore(): Finding {
  const [a, b] = [7, 11].map((step) => Int8Array.from({ length: 100 }, (_, at) => ((at * step) % 255) - 127)) as [
    Int8Array,
    Int8Array,
  ];
  const expected = dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
  if (Math.abs(cosines(a, [b])[0]! - expected) < 1e-6)
    return { status: "ok", message: "The WASM SIMD kernel agrees with a plain loop." };
  return { status: "fail", message: "The WASM core computes wrong results.", fix: "install brain again" };
}

export async function checkSqliteVec({ store, config }: Workspace): Promise<Finding> {
  if (!("sqliteVec" in store)) return { status: "skipped", message: "This index is not in SQLite." };
  const state = await (store as SqliteStore).sqliteVec();
  if (state.loaded) return { status: "ok", message: "Loaded." };
  const message = `Not loaded: ${state.reason}. The WASM core gives the same results.`;
  // Apple's SQLite takes no extensions, which nobody can fix.
  if (process.platform === "darwin" || !config.settings["search.sqlite_vec"]) return { status: "skipped", message };
  return { status: "warn", message, fix: "put BRAIN_HOME on a disk that allows programs to run" };
}
