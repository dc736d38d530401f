import { ownerAudience } from "../../src/privacy/audience.ts";
import type { Workspace } from "../../src/store/workspace.ts";

/** The same index, for an owner who passed `includePrivate`. */
export const seenWith = (workspace: Workspace, includePrivate: boolean | undefined): Workspace => ({
  ...workspace,
  audience: ownerAudience(includePrivate),
});
