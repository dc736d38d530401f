/** Who writes an answer, and who helps. */

import { chooseProvider } from "../providers/choose.ts";
import type { Provider, Task } from "../providers/provider.ts";
import type { AskOptions } from "../requests.ts";
import type { Workspace } from "../store/workspace.ts";
import type { Providers } from "./prepare.ts";

/** A provider that cannot be used fails only a question that needs one, so `failure` waits for the plan. */
export type Writers = { providers: Providers & { writers: [Provider | null] }; failure?: unknown };

async function chooseProviders(
  workspace: Workspace,
  { model, deep, verify, research }: AskOptions,
): Promise<Writers["providers"]> {
  const choose = (task: Task): Promise<Provider | null> => chooseProvider(workspace, { model, task });
  const writer = await choose("answer");
  const [narrower, judge] = [deep ? await choose("deep") : null, verify ? await choose("verify") : null];
  if (deep && !narrower)
    workspace.notify({ type: "warning", message: "--deep needs a model, and none is set up.", fix: "brain init" });
  if (research && !writer)
    workspace.notify({ type: "warning", message: "--research needs a model, and none is set up.", fix: "brain init" });
  return { writers: [writer], narrower, judge };
}

export async function chooseWriters(workspace: Workspace, options: AskOptions): Promise<Writers> {
  try {
    return { providers: await chooseProviders(workspace, options) };
  } catch (failure) {
    return { providers: { writers: [null] }, failure };
  }
}
