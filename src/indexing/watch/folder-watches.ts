/** Notices changes in the folders of one index. It says that something happened, never what: a walk finds that out. */
import { type FSWatcher, statfsSync, watch } from "node:fs";
import { basename, dirname } from "node:path";
import { errorCode, errorMessage } from "../../errors.ts";
import type { Collection } from "../../store/collections.ts";
import type { FolderVisitor } from "../walk/walk.ts";

/** NFS, SMB in three versions, FUSE, 9P, Ceph, AFS and VirtualBox: what other machines change there raises no event. */
const SHARED_FILE_SYSTEMS = new Set([
  0x6969, 0x517b, 0xff534d42, 0xfe534d42, 0x65735546, 0x01021997, 0x00c36400, 0x5346414f, 0x786f4256,
]);

export class FolderWatches {
  private handles: FSWatcher[] = [];
  /** Why a collection's changes may go unnoticed, by its name. */
  readonly gaps = new Map<string, string>();

  constructor(
    private readonly most: number,
    private readonly onChange: () => void,
  ) {}

  /** Watches each folder that the walk enters, and so none that is left out, such as `node_modules`. */
  visitorFor({ name, kind, root, followLinks }: Collection): FolderVisitor {
    if (followLinks) this.gaps.set(name, "its links may lead to files elsewhere");
    if (kind === "file") this.add(name, dirname(root!), false, basename(root!));
    // On macOS one watch covers a whole tree, and each costs a new stream of events.
    const isRecursive = process.platform === "darwin";
    let isRoot = true;
    return (folder) => {
      if (isRoot || !isRecursive) this.add(name, folder, isRecursive);
      isRoot = false;
    };
  }

  close(): void {
    for (const handle of this.handles) handle.close();
    this.handles = [];
  }

  private add(collection: string, folder: string, recursive: boolean, only?: string): void {
    if (this.gaps.has(collection)) return;
    try {
      if (this.handles.length >= this.most)
        throw new Error(`it has more folders than the setting fresh.max_watches allows (${this.most})`);
      if (SHARED_FILE_SYSTEMS.has(statfsSync(folder).type)) throw new Error("it is on a shared file system");
      const handle = watch(folder, { recursive }, (_event, file) => {
        if (!only || !file || file === only) this.onChange();
      });
      this.handles.push(handle.on("error", this.onChange));
    } catch (error) {
      const code = errorCode(error) ?? "";
      // The walk cannot enter these either, and the folder above reports when that changes.
      if (code === "ENOENT" || code === "EACCES") return;
      const isExhausted = code === "ENOSPC" || code === "EMFILE";
      this.gaps.set(
        collection,
        isExhausted ? "the system has no watches left (see fs.inotify.max_user_watches)" : errorMessage(error),
      );
    }
  }
}
