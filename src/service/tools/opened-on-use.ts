/** The tools' code takes as long to load as a search does, and most answers call none. */

import type { Toolbox } from "../../answer/research/toolbox.ts";
import { BrainError, errorMessage } from "../../errors.ts";
import type { Workspace } from "../../store/workspace.ts";
import { publicError } from "../public-errors.ts";

export function openedOnUse(
  { notify }: Pick<Workspace, "notify">,
  specs: Toolbox["specs"],
  open: () => Promise<Toolbox>,
): Toolbox {
  // The model is told why its call failed, and the cause may name files of this machine.
  const fail = (cause: unknown): never => {
    notify({ type: "warning", message: `The model cannot search further. ${errorMessage(cause)}` });
    const { code, message } = publicError(cause);
    throw new BrainError(code, { message });
  };
  let opened: Promise<Toolbox> | undefined;
  return {
    specs,
    async run(name, input) {
      opened ??= open().catch(fail);
      return (await opened).run(name, input);
    },
  };
}
