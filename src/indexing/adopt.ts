import { rememberPrivate } from "../privacy/coverage.ts";
import { saveRules } from "../privacy/rules.ts";
import { saveSettings } from "../settings/saved.ts";
import { isInMemory } from "../store/open.ts";
import type { Workspace } from "../store/workspace.ts";
import { adoptExclusions } from "./forgotten/refuse.ts";

/** Makes the caller's private rules and settings the index's own. It is for `add` and `index`, never for a search. */
export async function adoptSettings(workspace: Workspace): Promise<void> {
  await saveRules(workspace);
  await rememberPrivate(workspace);
  await adoptExclusions(workspace);
  if (!isInMemory(workspace.config)) saveSettings(workspace.config);
}
