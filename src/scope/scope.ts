/** A caller's filters as a `Scope` for the store. */

import { usageError } from "../errors.ts";
import { fold } from "../language/fold.ts";
import { periodNamed } from "../language/periods.ts";
import { hidesPrivate } from "../privacy/audience.ts";
import type { Filters } from "../requests.ts";
import { type Collection, findCollections } from "../store/collections.ts";
import { exactly } from "../store/labels.ts";
import type { Scope } from "../store/store.ts";
import type { Workspace } from "../store/workspace.ts";

function bound(name: "since" | "until", value: string | undefined): string | undefined {
  if (value === undefined) return undefined;
  const period = periodNamed(value);
  if (period && !(/^\d{4}-/.test(value) && !period.since.startsWith(value))) return period[name];
  throw usageError(`${name} must be a date such as 2024, 2024-03, 2024-03-15 or "last week", not "${value}".`);
}

/** Loaded on demand: a search on the command line hides nothing. */
export async function privacyRules(
  workspace: Pick<Workspace, "data" | "config" | "store">,
): Promise<Scope["hidePrivate"]> {
  return (await import("../privacy/coverage.ts")).privacyOf(workspace);
}

export async function resolveScope(
  { data, config, store, within, audience }: Pick<Workspace, "data" | "config" | "store" | "within" | "audience">,
  filters: Filters,
): Promise<{ scope: Scope; collections: Collection[] }> {
  const collections = await findCollections(data, filters.collections);
  const all = filters.collections ? await findCollections(data) : collections;
  const scope: Scope = {
    // Naming every collection is no filter, and the store is quicker without one.
    collections: collections.length < all.length ? collections.map(({ name }) => name) : undefined,
    paths: filters.paths,
    tags: filters.tags,
    where: filters.where,
    conditions: filters.conditions && (await import("./conditions.ts")).conditionsOf(filters.conditions),
    since: bound("since", filters.since),
    until: bound("until", filters.until),
    within,
    hidePrivate: hidesPrivate({ audience }) ? await privacyRules({ data, config, store }) : undefined,
  };
  if (audience.secrets === "hidden") {
    // A test of a field could find out its value, so a note with a secret there meets none.
    const tested = (scope.conditions ?? []).flatMap(({ anyOf }) =>
      anyOf.flatMap((test) => ("from" in test ? test.from.split("=")[0]! : [])),
    );
    const anyOf = [...tested, ...Object.keys(scope.where ?? {})].map((name) =>
      exactly("has", `secret in ${fold(name)}`),
    );
    if (anyOf.length > 0) scope.conditions = [...(scope.conditions ?? []), { anyOf, not: true }];
  }
  if (scope.since && scope.until && scope.since > scope.until)
    throw usageError(`since (${scope.since}) is later than until (${scope.until}).`);
  return { scope, collections };
}
