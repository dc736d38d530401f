/** From the bytes of a container to the documents of its items. */

import { extractItems } from "../formats/extract.ts";
import type { Extracted } from "../formats/extracted.ts";
import { formatOf } from "../formats/formats.ts";
import type { ItemBatch, ItemChoice } from "../formats/item-batches.ts";
import { baseId } from "../formats/item-id.ts";
import { Unreadable, unreadParts } from "../formats/unreadable.ts";
import { itemLocation, locator } from "../origins/identity.ts";
import { contentHash, pipelineVersionOf } from "../origins/pipeline-version.ts";
import { limitsOf } from "../origins/read-file.ts";
import { Memory } from "../privacy/follow/remembered.ts";
import type { Config } from "../settings/config.ts";
import { findCollections } from "../store/collections.ts";
import type { DocumentState, ItemState, NewDocument } from "../store/documents.ts";
import type { Workspace } from "../store/workspace.ts";
import { assembleDocument, buildDocument, type DocumentInput, extensionFor } from "./document.ts";
import { withoutRepeats } from "./mail/quotes.ts";
import { withSignaturesOf } from "./mail/signatures.ts";
import { settleItems } from "./remove.ts";

/** `amend` adds what is known of each item from elsewhere, such as an upload's tags. */
type ContainerInput = DocumentInput & { amend?(item: Extracted): Extracted };

/** `kept` are the known items, which were not parsed. A problem names an item that could not be read at all. */
export type ItemDocuments = {
  documents: NewDocument[];
  kept: Omit<ItemState, "pipelineVersion">[];
  problems: string[];
};

/** What one origin yields. `container` is set when its documents are items. */
export type Built = { documents: NewDocument[]; container?: DocumentState; unread?: string };

/** What one of its items is called; undefined where the origin is a single document. */
export function itemNounOf(input: DocumentInput): string | undefined {
  return formatOf(extensionFor(input))?.itemNoun;
}

export function containerState(config: Config, input: DocumentInput): DocumentState {
  const { collection, path, stamp, modified, bytes, ocr } = input;
  return {
    collection,
    path,
    stamp,
    modified,
    hash: contentHash(bytes),
    pipelineVersion: pipelineVersionOf(config, ocr),
  };
}

/** Yields nothing when the file turns out to be no container. `from` is where in a streamed file to begin. */
export async function* itemDocuments(
  config: Config,
  input: ContainerInput,
  choice: ItemChoice & { from?: number } = {},
): AsyncGenerator<ItemDocuments> {
  const { bytes, charset, formats, location, signal, stream, amend = (each) => each } = input;
  const [extension, noun] = [extensionFor(input), itemNounOf(input)!];
  const options = {
    extension,
    charset,
    formats,
    location,
    file: stream?.file,
    from: choice.from,
    limits: limitsOf(config),
  };
  const untitled = noun[0]!.toUpperCase() + noun.slice(1);
  const assemble = ({ items, failed }: ItemBatch): ItemDocuments => ({
    documents: items.flatMap(({ extracted, ...item }) =>
      extracted
        ? assembleDocument(
            config,
            { ...input, extension },
            { ...amend(extracted), title: extracted.title?.trim() || untitled },
            item,
          )
        : [],
    ),
    kept: items.filter(({ extracted }) => !extracted),
    problems: failed.map(({ position, reason }) => `${noun} ${position} ${reason}`),
  });
  try {
    for await (const batch of extractItems(bytes, options, choice, signal)) yield assemble(batch);
  } catch (error) {
    throw error instanceof Unreadable ? error.named(input.path) : error;
  }
}

/** All at once, for an origin that is in memory anyway. Throws `Unreadable` as `buildDocument` does. */
export async function buildItems(config: Config, input: ContainerInput): Promise<Built | null> {
  const noun = itemNounOf(input);
  const batches = noun ? await Array.fromAsync(itemDocuments(config, input)) : [];
  if (batches.length === 0) return null;
  const documents = await withoutRepeats(
    { config },
    batches.flatMap((batch) => batch.documents),
  );
  const partial = documents.flatMap(({ item, unread }) => (unread ? `${noun} ${item} ${unread}` : []));
  const unread = unreadParts([...batches.flatMap(({ problems }) => problems), ...partial]);
  return { documents, container: containerState(config, input), unread };
}

export async function buildDocuments(config: Config, input: DocumentInput): Promise<Built> {
  const items = await buildItems(config, input);
  if (items) return items;
  const document = await buildDocument(config, input);
  return { documents: [document], unread: document.unread };
}

/** Each origin's documents take the place of all that it had. A forgotten item stays out. */
export async function storeBuilt(workspace: Workspace, given: Built[]): Promise<void> {
  const { config, data, store } = workspace;
  const hasItems = given.some(({ container }) => container);
  const locate = locator(hasItems ? await findCollections(data) : []);
  const memory = hasItems ? await Memory.read(data, "forgotten") : new Memory([]);
  const stays = ({ item, ...file }: NewDocument): boolean =>
    !item || !(memory.at(itemLocation(locate(file), item)) || memory.withKey(baseId(item)).length > 0);
  const all = given.map((built) => {
    const { staying = [], forgotten = [] } = Object.groupBy(built.documents, (each) =>
      stays(each) ? "staying" : "forgotten",
    );
    const heirs = new Map(withSignaturesOf(config, forgotten, staying).map((heir) => [heir.item, heir]));
    return { ...built, documents: staying.map((each) => heirs.get(each.item) ?? each) };
  });
  await store.replaceDocuments(all.flatMap(({ documents }) => documents));
  for (const { container, documents } of all) {
    if (!container) continue;
    const present = new Set(documents.map(({ item }) => item));
    const gone = (await store.items(container)).flatMap(({ item }) => (present.has(item) ? [] : item));
    await settleItems(workspace, container, { gone, moved: [] });
  }
}
