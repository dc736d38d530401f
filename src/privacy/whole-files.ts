/**
 * An earlier version indexed a mailbox or an export as one document, which one marked message made private. Its owner
 * may rely on that, so the file stays private by a saved rule, until `brain lift` ends the rule.
 */

import { citationName } from "../document/citations.ts";
import { extensionOf, formatOf } from "../formats/formats.ts";
import { chooseExtension, peek } from "../formats/sniff.ts";
import { locator } from "../origins/identity.ts";
import { isReadByThisVersion } from "../origins/pipeline-version.ts";
import { toLiteral } from "../platform/glob.ts";
import { findCollections } from "../store/collections.ts";
import type { StoredDocument } from "../store/documents.ts";
import type { Workspace } from "../store/workspace.ts";
import { resolveRules } from "./places.ts";
import { isPlaceRule, lastKnownRules, type PrivateRule, saveRules } from "./rules.ts";

type Caller = Pick<Workspace, "config" | "data" | "store"> & Partial<Pick<Workspace, "notify">>;

/** A file that is out of reach is told by its name, or by its indexed text. What cannot be told counts as one. */
async function mayBeContainer({ store }: Caller, { id, path }: StoredDocument, location: string): Promise<boolean> {
  const [extension, opening] = [extensionOf(path), location.startsWith("/") ? peek(location) : undefined];
  if (!opening && ["", "json"].includes(extension)) return true;
  const bytes = opening ?? Buffer.from((await (store.unredacted ?? store).texts([id])).get(id) ?? "");
  return formatOf(chooseExtension(extension, bytes))?.itemNoun !== undefined;
}

/** Call it before any document of such an index is replaced or removed. */
export async function keepWholeFilesPrivate(caller: Caller): Promise<void> {
  const byTag = (await lastKnownRules(caller)).filter((rule) => !isPlaceRule(rule));
  const marked = await caller.store.documents({ areItems: false, onlyPrivate: resolveRules(byTag, []) });
  const locate = locator(await findCollections(caller.data));
  const rules: PrivateRule[] = [];
  for (const document of marked.filter((each) => !isReadByThisVersion(each))) {
    const [location, name] = [locate(document), citationName(document)];
    if (!(await mayBeContainer(caller, document, location))) continue;
    rules.push({
      key: "private.paths",
      value: toLiteral(location.startsWith("/") ? location : name),
      file: null,
      keeps: location,
    });
    caller.notify?.({
      type: "info",
      message: `${name} was private as a whole, and stays so. Each of its items can now be private by itself.`,
      fix: `to open those that are not marked: brain lift ${JSON.stringify(name)}`,
    });
  }
  if (rules.length > 0) await saveRules(caller, rules);
}
