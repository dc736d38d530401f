/** What a model may call while it answers. The service hands it in, since the calls are the service's own. */

import type { FileList } from "../../browse/files.ts";
import type { Neighbourhood } from "../../graph/neighbourhood.ts";
import type { ToolSpec } from "../../providers/provider.ts";
import type { AskOptions, CountResult, Excerpt } from "../../requests.ts";
import type { Workspace } from "../../store/workspace.ts";
import type { Timeline } from "../../timeline/timeline.ts";
import type { SearchResult } from "../../types.ts";
import type { Snippets } from "../snippets/snippets.ts";

type Paged = { nextOffset: number | null };

/** It has one of the first five, by what was asked for. `remark` says what that cannot show. */
export type Searched = Partial<Paged> & {
  lines?: Snippets;
  counted?: CountResult;
  passages?: SearchResult;
  listed?: FileList;
  period?: Timeline & Paged;
  remark?: string;
};

/** With an `outline`, the text is only its opening. `itemCount` is set for a file of many. */
export type Read = Omit<Excerpt, "location"> & Paged & { outline?: string; itemCount?: number };

export type ToolOutputs = {
  search: Searched;
  read: Read;
  list: FileList & Paged;
  links: Neighbourhood & Paged;
  timeline: Timeline & Paged;
};

export type ToolName = keyof ToolOutputs;

export type Toolbox = {
  specs: ToolSpec[];
  /** Fails with a `BrainError` in words that the model may be told. */
  run<Name extends ToolName>(name: Name, input: Record<string, unknown>): Promise<ToolOutputs[Name]>;
};

/** No call of the toolbox sees a note outside these options' filters, whatever its input. */
export type OpenToolbox = (workspace: Workspace, options: AskOptions) => Promise<Toolbox>;
