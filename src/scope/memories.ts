/** Superseded and retracted memories have ended. They stay indexed for `timeline`, `get` and `files`, and no other call sees them. */

import { LAST, type LabelRange, startingWith } from "../store/labels.ts";
import type { Scope, Store } from "../store/store.ts";

export const CURRENT: LabelRange = startingWith("memory", "current ");
/** Both other states sort after `current`. */
const ENDED: LabelRange = { kind: "memory", from: CURRENT.to, to: LAST };

/** The condition is added only where a memory has ended, since the store is quicker without one. */
export async function withoutEnded(store: Store, scope: Scope): Promise<Scope> {
  if ((await store.labels(ENDED, {})).length === 0) return scope;
  return { ...scope, conditions: [...(scope.conditions ?? []), { anyOf: [ENDED], not: true }] };
}
