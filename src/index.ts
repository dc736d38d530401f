/** The public library. What is exported here stays for good; `test/library/exports.test.ts` shows any change. */

export type { FileInfo, FileList, FileOptions } from "./browse/files.ts";
export type { TagCount, TagList, TagOptions } from "./browse/tags.ts";
export type { Task, TaskList, TaskOptions } from "./browse/tasks.ts";
export type { CustomEmbedder, CustomPrompt, CustomProvider, CustomReranker } from "./custom-models.ts";
export { BrainError } from "./errors.ts";
export type { ChunkOptions, DelimiterLevel } from "./indexing/chunk/options.ts";
export { type Chunk, chunkText } from "./indexing/chunk-file.ts";
export type { AddOptions, AddResult, CollectionInfo } from "./indexing/sources.ts";
export type { IndexOptions, IndexResult } from "./indexing/update.ts";
export type { AskEvent, AskOptions, Excerpt, Filters, GetOptions, SearchOptions, Turn } from "./requests.ts";
export { type Brain, type Cancellable, type OpenOptions, openBrain } from "./service/brain.ts";
export type { BrainRecord, ListOptions, NewRecord, PutOptions, Records } from "./service/records.ts";
export type { RemoveResult } from "./service/remove.ts";
export type { RenameResult } from "./service/rename.ts";
export type { AskResult, Citation, Hit, Notice, SearchResult, Source, Step } from "./types.ts";
