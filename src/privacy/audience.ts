/** Whether private notes are seen, decided from the audience and from who will read what is found. */
import type { Audience, Workspace } from "../store/workspace.ts";

/** The owner, or a program of theirs. `includePrivate` is the flag or option of that name. */
export function ownerAudience(includePrivate?: boolean): Audience {
  return { privateNotes: includePrivate === undefined ? "local" : includePrivate ? "shared" : "hidden" };
}

export function clientAudience(includePrivate: boolean): Audience {
  return { ...ownerAudience(includePrivate), isClient: true };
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
  return sharesPrivate(workspace) ? workspace : withoutPrivate(workspace);
}

/** What these models may read. */
export function readBy(workspace: Workspace, models: ({ remote: boolean } | null | undefined)[]): Workspace {
  return models.some((model) => model?.remote) ? outgoing(workspace) : workspace;
}
