/** Whether private notes are seen, decided from the audience and from who will read what is found. */
import type { Audience, Workspace } from "../store/workspace.ts";

/** The flags or options of these names. */
export type Including = { includePrivate?: boolean; includeSecrets?: boolean };

/** The owner, or a program of theirs. */
export function ownerAudience(includePrivate?: boolean, includeSecrets?: boolean): Audience {
  const privateNotes = includePrivate === undefined ? "local" : includePrivate ? "shared" : "hidden";
  return { privateNotes, secrets: includeSecrets ? "shared" : "local" };
}

/** A person with a token reads notes as they are written. An agent is a model, and is given no secret. */
export function clientAudience({ includePrivate = false, includeSecrets }: Including, isAgent = false): Audience {
  const audience = { ...ownerAudience(includePrivate, includeSecrets), isClient: true } as const;
  return isAgent && !includeSecrets ? { ...audience, secrets: "hidden" } : audience;
}

/** The workspace with the view of the index that this audience gets. */
export function openedFor(workspace: Workspace, audience: Audience): Workspace {
  const store = workspace.store.unredacted ?? workspace.store;
  if (audience.secrets !== "hidden") return { ...workspace, audience, store };
  // Loaded on demand: a search on the command line hides nothing.
  const { redactedStore }: typeof import("./redacted-store.ts") = require("./redacted-store.ts");
  return { ...workspace, audience, store: redactedStore(store, audience.isClient === true) };
}

export function withoutSecrets(workspace: Workspace): Workspace {
  const { audience } = workspace;
  return audience.secrets === "local" ? openedFor(workspace, { ...audience, secrets: "hidden" }) : workspace;
}

export function hidesPrivate({ audience }: Pick<Workspace, "audience">): boolean {
  return audience.privateNotes === "hidden";
}

export function sharesPrivate({ audience }: Pick<Workspace, "audience">): boolean {
  return audience.privateNotes === "shared";
}

export function withoutPrivate(workspace: Workspace): Workspace {
  return { ...workspace, audience: { ...workspace.audience, privateNotes: "hidden" } };
}

/** For text that will leave this machine, or that is made to be passed on. */
export function outgoing(workspace: Workspace): Workspace {
  return withoutSecrets(sharesPrivate(workspace) ? workspace : withoutPrivate(workspace));
}

/** What these models may read. */
export function readBy(workspace: Workspace, models: ({ remote: boolean } | null | undefined)[]): Workspace {
  return models.some((model) => model?.remote) ? outgoing(workspace) : workspace;
}
