/** Where files are dropped or chosen, and how the queue is doing. */
import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { collections } from "./account.ts";
import { address, viewAt } from "./address.ts";
import { useStore } from "./state.ts";
import { Button, counted, Icon, joined, Link, Problem } from "./ui.tsx";
import { canRetry, change, enqueue, isActive, type Picked, type Upload, uploads } from "./upload-queue.ts";

/** More rows than this would slow every step of a large folder. */
const MOST_ROWS = 200;
const REPLACE: Partial<Upload> = { state: "waiting", replace: true };
const SKIP: Partial<Upload> = { state: "skipped", file: undefined };

async function filesIn(entry: FileSystemEntry): Promise<Picked[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [{ file, path: entry.fullPath.slice(1) }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const next = (): Promise<FileSystemEntry[]> => new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  const found: Picked[] = [];
  for (let batch = await next(); batch.length > 0; batch = await next()) {
    for (const each of batch) if (!each.name.startsWith(".")) found.push(...(await filesIn(each)));
  }
  return found;
}

async function droppedFiles({ items }: DataTransfer): Promise<Picked[]> {
  const groups = [...items].map((item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    return entry?.isDirectory ? filesIn(entry) : file ? [{ file, path: file.name }] : [];
  });
  return (await Promise.all(groups)).flat();
}

function inState(all: Upload[], wanted: Upload["state"]): Upload[] {
  return all.filter(({ state }) => state === wanted);
}

function total(all: Upload[]): string {
  const [failed, exists, skipped] = (["failed", "exists", "skipped"] as const).map(
    (state) => inState(all, state).length,
  );
  return joined(
    `${inState(all, "done").length} of ${counted(all.length, "file")} uploaded`,
    failed ? `${failed} failed` : null,
    exists ? `${exists} waiting for your answer` : null,
    skipped ? `${skipped} left out` : null,
  );
}

/** On the other screens, while there is something to wait for or to look at. */
export function UploadBanner(): VNode | null {
  const all = useStore(uploads);
  useStore(address);
  if (all.every(({ state }) => state === "done" || state === "skipped")) return null;
  return (
    <Link to={viewAt("collections")} class="banner">
      <Icon name="upload" />
      {total(all)}
    </Link>
  );
}

function Row({ item }: { item: Upload }): VNode {
  const { state, path, collection, problem } = item;
  return (
    <li>
      <span class="name">{path}</span>
      {(state === "failed" || state === "done") && problem && <span class="problem">{problem}</span>}
      {state === "sending" && <small>Sending</small>}
      {state === "indexing" && <small>Indexing</small>}
      {state === "done" && item.isPrivate && (
        <small>
          Uploaded. It is marked private, so it is neither shown nor searched here. You can still replace or delete it.
        </small>
      )}
      {state === "exists" && (
        <span class="row wraps">
          <small>“{collection}” already has a document of this name.</small>
          <Button onClick={() => change([item], REPLACE)}>Replace</Button>
          <Button onClick={() => change([item], SKIP)}>Keep the old one</Button>
        </span>
      )}
    </li>
  );
}

function Queue(): VNode | null {
  const all = useStore(uploads);
  if (all.length === 0) return null;
  const [active, exists, retryable] = [all.filter(isActive), inState(all, "exists"), all.filter(canRetry)];
  const notable = all.filter(
    ({ state, isPrivate, problem }) =>
      isPrivate || (state === "done" && problem) || !["waiting", "done", "skipped"].includes(state),
  );
  const sent = active.reduce((sum, { state, sent = 0 }) => sum + (state === "waiting" ? 0 : sent / 2), 0);
  const waiting = inState(all, "waiting").filter(({ file }) => file);
  return (
    <section class="uploads" aria-label="Uploads">
      <div class="row wraps">
        <strong role="status">{total(all)}</strong>
        <span class="gap" />
        {exists.length > 1 && <Button onClick={() => change(exists, REPLACE)}>Replace all</Button>}
        {exists.length > 1 && <Button onClick={() => change(exists, SKIP)}>Keep all the old ones</Button>}
        {retryable.length > 0 && <Button onClick={() => change(retryable, { state: "waiting" })}>Retry</Button>}
        {waiting.length > 0 && <Button onClick={() => change(waiting, SKIP)}>Cancel the rest</Button>}
        {active.length + exists.length === 0 && <Button onClick={() => uploads.set([])}>Clear the list</Button>}
      </div>
      {active.length > 0 && (
        <progress aria-label="Uploading" max={all.length} value={all.length - active.length + sent} />
      )}
      <ul>
        {notable.slice(0, MOST_ROWS).map((item) => (
          <Row key={item} item={item} />
        ))}
        {notable.length > MOST_ROWS && <li>And {notable.length - MOST_ROWS} more.</li>}
      </ul>
    </section>
  );
}

/** Dots and slashes would change the request's address, and a name that differs only in capitals is most likely a slip. */
function faultOf(name: string): string | null {
  if (/^\.\.?$|\//.test(name)) return `“${name}” cannot name a collection. Use a word or two, without a slash.`;
  const queued = uploads.value.filter(isActive).map(({ collection }) => collection);
  const names = [...collections.value.map((each) => each.name), ...queued];
  const twin = !names.includes(name) && names.find((each) => each.toLowerCase() === name.toLowerCase());
  return twin ? `There is already a collection “${twin}”. Write its name that way, or choose another.` : null;
}

export function Uploader({ names }: { names: string[] }): VNode {
  const chosen = useStore(address).in;
  const [into, setInto] = useState(names.find((name) => name === chosen) ?? names[0] ?? "uploads");
  const [isOver, setOver] = useState(false);
  const [failure, setFailure] = useState<string | null>(null);
  const [files, folder] = [useRef<HTMLInputElement>(null), useRef<HTMLInputElement>(null)];
  const send = (picked: Picked[]): void => {
    const name = into.trim().normalize() || "uploads";
    const fault = picked.length > 0 ? faultOf(name) : "There is no file in that folder, apart from hidden ones.";
    setFailure(fault);
    if (!fault) enqueue(name, picked);
  };
  const onChange = ({ currentTarget: input }: { currentTarget: HTMLInputElement }): void => {
    const picked = Array.from(input.files ?? [], (file) => ({ file, path: file.webkitRelativePath || file.name }));
    send(picked.filter(({ path }) => !path.includes("/.")));
    input.value = "";
  };
  const onDrop = ({ dataTransfer }: DragEvent): void => {
    setOver(false);
    if (dataTransfer?.types.includes("Files"))
      droppedFiles(dataTransfer).then(send, () =>
        setFailure("That folder cannot be read, so nothing of it was uploaded."),
      );
  };
  return (
    <>
      <section
        class={isOver ? "drop over" : "drop"}
        aria-label="Upload"
        onDragOver={() => setOver(true)}
        onDragLeave={() => setOver(false)}
        onDrop={onDrop}
      >
        <label>
          Upload into{" "}
          <input
            value={into}
            list="upload-names"
            size={12}
            onInput={({ currentTarget }) => setInto(currentTarget.value)}
          />
        </label>
        <datalist id="upload-names">
          {names.map((name) => (
            <option key={name} value={name} />
          ))}
        </datalist>
        <div class="row">
          <Button onClick={() => files.current!.click()}>Choose files</Button>
          <Button onClick={() => folder.current!.click()}>Choose a folder</Button>
        </div>
        <small class="by-mouse">or drop them here</small>
        <input ref={files} type="file" multiple hidden onChange={onChange} />
        <input ref={folder} type="file" hidden onChange={onChange} {...{ webkitdirectory: true }} />
        <Problem error={failure} />
      </section>
      <Queue />
    </>
  );
}
