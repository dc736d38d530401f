import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { CollectionSummary, Me } from "../shapes.ts";
import { collections, refreshCollections } from "./account.ts";
import { api, encodedPath, type NoteName, notePath } from "./api.ts";
import { documentChanges, documentsChanged } from "./changes.ts";
import { Files } from "./lists.tsx";
import { useLoaded, useStore } from "./state.ts";
import { Button, counted, Icon, IconButton, joined, Problem, Remark, Screen } from "./ui.tsx";
import { Uploader } from "./uploads.tsx";

const KINDS = { folder: "Folder", file: "File", url: "Web page", stored: "Uploads" };

/** `hidden` are this token's own uploads that are marked private. */
function Card({
  collection,
  hidden,
  mayWrite,
}: {
  collection: CollectionSummary;
  hidden: NoteName[];
  mayWrite: boolean;
}): VNode {
  const { name, kind, context, files } = collection;
  const [isOpen, setOpen] = useState(false);
  const [failure, setFailure] = useState<unknown>(null);
  const remove = async (what: string, route: string): Promise<void> => {
    if (!confirm(`Delete ${what}?${what === name && files === 0 ? "" : " The server has no other copy."}`)) return;
    await api("DELETE", route).then(() => setFailure(null), setFailure);
    documentsChanged();
  };
  const bin = (path: string, route: string): VNode => (
    <IconButton icon="bin" label={`Delete ${path}`} onClick={() => remove(path, route)} />
  );
  return (
    <details class="collection" onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>
        <Icon name="folder" />
        <span>
          <strong>{name}</strong>
          {context && <small>{context}</small>}
          <small>
            {joined(KINDS[kind], counted(files, "document"), hidden.length > 0 && `${hidden.length} private`)}
          </small>
        </span>
      </summary>
      {isOpen && (
        <div>
          <Problem error={failure} />
          <ul class="documents">
            {hidden.map(({ path }) => (
              <li key={path}>
                <div>
                  {path}
                  <small>Marked private, so it is neither shown nor searched here</small>
                </div>
                {bin(path, `private-uploads/${encodedPath(`${name}/${path}`)}`)}
              </li>
            ))}
          </ul>
          <Files
            query={{ collection: name }}
            action={(note) => mayWrite && note.origin === "upload" && bin(note.path, notePath("documents", note))}
          />
          {mayWrite && kind === "stored" && (
            <Button
              onClick={() =>
                remove(
                  files > 0 ? `${name}, with its ${counted(files, "document")}` : name,
                  `collections/${encodeURIComponent(name)}`,
                )
              }
            >
              Delete this collection
            </Button>
          )}
        </div>
      )}
    </details>
  );
}

export function Collections({ user }: { user: Me }): VNode {
  const all = useStore(collections);
  const {
    value: hidden = [],
    error,
    reload,
  } = useLoaded(useStore(documentChanges), async (signal) => {
    await refreshCollections();
    return user.write ? (await api<{ uploads: NoteName[] }>("GET", "private-uploads", { signal })).uploads : [];
  });
  const stored = all.filter(({ kind }) => kind === "stored").map(({ name }) => name);
  const names = [...stored, ...(user.collections?.filter((name) => !all.some((each) => each.name === name)) ?? [])];
  const mayUpload = user.write && (user.collections === null || names.length > 0);
  return (
    <Screen title="Collections">
      {mayUpload ? <Uploader names={names} /> : <Remark>This token may read, but not upload.</Remark>}
      <Problem error={error} retry={reload} />
      {all.length === 0 && <Remark>There is no collection yet.</Remark>}
      {all.map((each) => (
        <Card
          key={each.name}
          collection={each}
          hidden={hidden.filter(({ collection }) => collection === each.name)}
          mayWrite={user.write}
        />
      ))}
    </Screen>
  );
}
