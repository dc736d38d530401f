/** Asking, with the service's own calls as the model's tools. They are loaded only for a model that gets them. */
import * as answer from "../answer/ask.ts";
import type { OpenToolbox } from "../answer/research/toolbox.ts";
import type { AskEvent, AskOptions, AskPreview } from "../requests.ts";
import type { Workspace } from "../store/workspace.ts";

function toolboxOf(workspace: Workspace): OpenToolbox {
  return async (options) => (await import("./tools/toolbox.ts")).openToolbox(workspace, options);
}

export function ask(workspace: Workspace, question: string, options: AskOptions = {}): AsyncGenerator<AskEvent> {
  return answer.ask(workspace, question, options, toolboxOf(workspace));
}

export function previewAsk(workspace: Workspace, question: string, options: AskOptions = {}): Promise<AskPreview> {
  return answer.previewAsk(workspace, question, options, toolboxOf(workspace));
}
