/** A token or an agent: what a `ReadingGuest` may do, and asking and writing too. */

import type { FilingOptions, Proposal } from "../curate/filing.ts";
import type { NewText } from "../curate/incoming.ts";
import type { Remembered, Retracted, RetractOptions } from "../curate/memory/remember.ts";
import { PLACEHOLDER } from "../document/secrets/redact.ts";
import { BrainError, usageError } from "../errors.ts";
import type { Including } from "../privacy/audience.ts";
import { clientAudience } from "../privacy/audience.ts";
import type { AskOptions } from "../requests.ts";
import type { AskResult, Hit } from "../types.ts";
import { ReadingGuest, relative } from "./reading-guest.ts";
import type { Service } from "./service.ts";
import type { Memory, TurnEvent } from "./turn.ts";
import { takeTurn } from "./turn.ts";

/** `collections` is null for all of them. A name that no collection has yet is allowed. */
export type Access = Including & { collections: string[] | null; isAgent?: boolean };

export class Guest extends ReadingGuest {
  constructor(service: Service, { collections, isAgent, ...including }: Access) {
    super(service.for({ audience: clientAudience(including, isAgent) }), collections);
  }

  async *ask<Result extends AskResult = AskResult>(
    question: string,
    options: AskOptions,
    memory?: Memory<Result>,
  ): AsyncGenerator<TurnEvent<Result>> {
    yield* takeTurn(this.service, question, await this.narrowed(options), memory);
  }

  /** Proposes and writes in one step, so that no client ever hands in a proposal of its own making. */
  async file(
    text: NewText,
    { dryRun, ...options }: Omit<FilingOptions, "model"> & { dryRun?: boolean },
  ): Promise<Proposal & { written: boolean }> {
    const collections = this.reach;
    // A filing looks at one collection or at all of them, so a guest who is given some must name one.
    const named = options.collection ?? (collections?.length === 1 ? collections[0] : undefined);
    if (collections && named === undefined) throw usageError(`Name the collection: ${collections.join(" or ")}.`);
    const collection = named === undefined ? undefined : (await this.collection(named)).name;
    const into = options.into && relative(options.into);
    const proposal = await this.service.filing.propose(text, { ...options, collection, into });
    if ((proposal.added ?? "").search(PLACEHOLDER) >= 0)
      throw usageError("The text has the placeholder of a secret.", "leave that line out");
    return { ...proposal, written: !dryRun && (await this.service.filing.apply(proposal, options.signal)).written };
  }

  /** Whoever a guest is, what it has remembered counts as an agent's. */
  async remember(text: string, options: Required<RetractOptions> & { replaces?: string }): Promise<Remembered> {
    const name = await this.service.memory.collectionName();
    if (!this.mayUse(name) || (!this.seesPrivate && (await this.service.reading.privateCollections()).includes(name))) {
      const message = `Memories go to the collection "${name}", which is not open to this agent.`;
      throw new BrainError("forbidden", {
        message,
        fix: `the user can add -c ${name} to brain mcp, unless it is private`,
      });
    }
    const replaces = options.replaces && relative(options.replaces);
    return this.service.memory.remember(text, { ...options, replaces, ...(await this.narrowed({})) });
  }

  async retract(reference: string, options: Required<RetractOptions>): Promise<Retracted> {
    return this.service.memory.retract(relative(reference), { ...options, ...(await this.narrowed({})) });
  }

  /** Makes or describes a collection of uploads, and returns its name as stored. */
  async putCollection(name: string, about?: { context?: string; embed?: boolean }): Promise<string> {
    this.checkWritable(name);
    return (await this.service.sources.storedCollection(name, about)).name;
  }

  /** An upload must not replace a note that this guest cannot see. */
  async checkUpload(collection: string, path?: string): Promise<void> {
    const notes = path ? [{ collection: collection.normalize(), path }] : [];
    if ((await this.service.reading.hiddenAmong(notes, await this.narrowed({}))).size > 0) {
      throw new BrainError("forbidden", { message: "This token may not write to that path." });
    }
  }

  checkWritable(name: string): void {
    if (!this.mayUse(name)) throw new BrainError("forbidden", { message: `This token may not write to "${name}".` });
  }

  async deleteCollection(name: string, signal?: AbortSignal): Promise<void> {
    await this.checkStored(name);
    if (await this.service.reading.hasHidden(name)) {
      const message = "Only the operator can delete this collection.";
      throw new BrainError("forbidden", { message, fix: "brain remove NAME" });
    }
    await this.service.sources.remove([name], signal);
  }

  async deleteUpload(note: Pick<Hit, "collection" | "path">, signal?: AbortSignal): Promise<void> {
    await this.checkStored(note.collection);
    const { collection, path, item } = await this.read(note, { signal });
    if (item) throw usageError(`An upload is deleted whole: name ${path}, without its item.`);
    await this.service.sources.deleteStored(collection, path);
  }

  /** Folders and addresses are the operator's. A client changes only collections of uploads. */
  private async checkStored(name: string): Promise<void> {
    const { kind } = await this.collection(name);
    if (kind === "stored") return;
    throw new BrainError("collection-exists", {
      message: `The collection "${name}" is a ${kind} of the server's, and cannot be changed from here.`,
      fix: "upload to a collection of another name",
    });
  }
}
