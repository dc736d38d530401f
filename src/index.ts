/** The public library. What is exported here stays for good; `test/library/exports.test.ts` shows any change. */

export type { FileInfo, FileList } from "./browse/files.ts";
export type { TagCount, TagList } from "./browse/tags.ts";
export type { Task, TaskList } from "./browse/tasks.ts";
export type { EarlierMemory } from "./curate/memory/conflicts.ts";
export type { Remembered, RememberOptions, Retracted, RetractOptions } from "./curate/memory/remember.ts";
export type { CustomEmbedder, CustomPrompt, CustomProvider, CustomReranker } from "./custom-models.ts";
export type { ChunkOptions, DelimiterLevel } from "./document/chunk-options.ts";
export { BrainError } from "./errors.ts";
export { type Chunk, chunkText } from "./indexing/chunk-file.ts";
export type { IndexOptions } from "./indexing/options.ts";
export type { AddOptions, AddResult, CollectionInfo } from "./indexing/sources.ts";
export type { IndexResult } from "./indexing/update.ts";
export type { AskEvent, CountResult, Excerpt, Turn } from "./requests.ts";
export {
  type AskOptions,
  type Brain,
  type Cancellable,
  type CountOptions,
  type FileOptions,
  type Filters,
  type GetOptions,
  type OpenOptions,
  openBrain,
  type SearchOptions,
  type TagOptions,
  type TaskOptions,
  type TimelineOptions,
} from "./service/brain.ts";
export type { BrainRecord, ListOptions, NewRecord, PutOptions, Records } from "./service/records.ts";
export type { RemoveResult } from "./service/remove.ts";
export type { RenameResult } from "./service/rename.ts";
export type { Timeline, TimelineEntry, TimelineLine } from "./timeline/timeline.ts";
export type {
  AskResult,
  Citation,
  Hit,
  MemoryMark,
  Notice,
  QuestionKind,
  QuestionPlan,
  SearchResult,
  Source,
  Step,
} from "./types.ts";
