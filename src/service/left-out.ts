/** Why a file that a client looks for is not in the index. Of a private or a forgotten one it learns nothing. */

import { statSync } from "node:fs";
import { posix } from "node:path";
import { citationName } from "../document/citations.ts";
import { decodeText } from "../formats/decode.ts";
import { isNamedAsKeys } from "../formats/key-files.ts";
import { forgottenPlaces } from "../indexing/forgotten/recognise.ts";
import { isNotable, type SkippedFile } from "../indexing/skipped.ts";
import { surveySources } from "../indexing/survey.ts";
import { nameKey } from "../language/fold.ts";
import { stopLanguages } from "../language/languages.ts";
import { hidesPrivate } from "../privacy/audience.ts";
import { coversOf, isPrivateNote, isPrivatePlace, privacyOf } from "../privacy/coverage.ts";
import { marksOf } from "../privacy/marks.ts";
import type { Filters } from "../requests.ts";
import { findCollections, locationOf } from "../store/collections.ts";
import type { Workspace } from "../store/workspace.ts";
import { withoutPaths } from "./public-errors.ts";

/** `names` are paths or their ends, as `get` takes them. A `query` finds the files whose names it has most of. */
export type Sought = Pick<Filters, "collections"> & {
  names?: string[];
  query?: string;
  /** Only files that could not be read. The index knows those, so no folder is listed. */
  onlyFailed?: boolean;
};

/** `reason` reads on from the name. */
export type LeftOutFile = { name: string; reason: string };

const MOST = 3;
const MOST_OPENED = 20;
/** A text that is longer is not searched for marks to its end, so it counts as private. */
const MOST_BYTES = 32_000_000;
/** A forgotten file is among the excluded. The others are in the index, or are no notes of this collection. */
const UNTOLD = new Set(["excluded", "other-collection", "generated", "partial"]);

function wordsOf(text: string): string[] {
  return nameKey(text)
    .split(/[^\p{L}\p{N}]+/u)
    .filter((word) => word !== "" && !stopLanguages(word).includes("en"));
}

function isSought(file: SkippedFile, { names = [], query = "" }: Sought): boolean {
  const whole = `/${citationName(file)}`.normalize();
  const isNamed = (name: string): boolean => {
    const given = `/${name.replace(/^\.?\//, "").normalize()}`;
    // A folder that is left out stands for all that is in it.
    if (whole.endsWith("/")) return [whole, `/${file.path.normalize()}`].some((each) => `${given}/`.startsWith(each));
    return whole.endsWith(given) || whole.replace(/\.\w+$/, "").endsWith(given);
  };
  if (names.some((name) => isNamed(name) || isNamed(name.replace(/(?::p?[\d-]+|#.*)$/, "")))) return true;
  // What the user's own rules keep out is told only to whoever knows its name.
  if (!isNotable(file) && file.code !== "mask") return false;
  const [own, asked] = [wordsOf(posix.parse(file.path).name), wordsOf(query)];
  const shared = own.filter((word) => asked.includes(word)).length;
  return shared > 0 && (shared > own.length / 2 || shared === asked.length);
}

/** Empty for what is no file, or no text. Null where it cannot be searched for marks. */
async function textOf(location: string, code: string): Promise<string | null> {
  // Opening a file that is only in the cloud would download it, and a link may lead anywhere.
  if (code === "evicted" || code === "link") return code === "link" ? "" : null;
  try {
    const stats = statSync(location);
    if (!stats.isFile()) return "";
    const isWhole = stats.size <= MOST_BYTES;
    const bytes = await Bun.file(location)
      .slice(0, isWhole ? stats.size : 4096)
      .bytes();
    const text = await Promise.try(decodeText, bytes).catch(() => "");
    return isWhole || text === "" ? text : null;
  } catch {
    return null;
  }
}

/** A link's reason names its target, which may be private, and a parser's own words may quote the file. */
function publicReason({ code, reason }: SkippedFile): string {
  if (code === "link") return "is a link";
  const message = /damaged|failed/.test(code) ? reason.replace(/(?: \(|: ).*/s, "") : reason;
  return withoutPaths({ code: "internal", message, fix: null }).message;
}

export async function leftOutFiles(workspace: Workspace, sought: Sought): Promise<LeftOutFile[]> {
  // Whether a file that was not read passes a question's filters cannot be told.
  const { paths, tags, since, until, where, conditions } = workspace.within ?? {};
  if (paths || tags || since || until || where || conditions) return [];
  const { store } = workspace;
  const skipped = sought.onlyFailed
    ? (await store.skipped()).filter(({ collection }) => sought.collections?.includes(collection) ?? true)
    : (await surveySources(workspace, sought.collections)).skipped;
  const files = skipped.filter((file) => !UNTOLD.has(file.code) && !isNamedAsKeys(file.path) && isSought(file, sought));
  if (files.length === 0) return [];
  const [collections, isForgotten] = [await findCollections(workspace.data), await forgottenPlaces(workspace)];
  const privacy = hidesPrivate(workspace) && { rules: await privacyOf(workspace), covers: await coversOf(workspace) };
  const told: LeftOutFile[] = [];
  for (const file of files.slice(0, MOST_OPENED)) {
    const { collection, path, code } = file;
    const location = locationOf(collections.find(({ name }) => name === collection)!, path.replace(/\/$/, ""));
    if (location && isForgotten(location)) continue;
    if (privacy) {
      const { rules, covers } = privacy;
      if (isPrivatePlace(rules, collection, path)) continue;
      const text = location ? await textOf(location, code) : "";
      if (text === null || covers(location ?? undefined, text) || isPrivateNote(rules, marksOf(path, text))) continue;
    }
    told.push({ name: citationName(file), reason: publicReason(file) });
  }
  return told.slice(0, MOST);
}
