import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import type { Me, SessionSummary } from "../shapes.ts";
import { signOut } from "./account.ts";
import { address, viewAt } from "./address.ts";
import { api, list } from "./api.ts";
import { dropChat, newChat, sessionChanges } from "./conversation.ts";
import { codeOf } from "./failures.ts";
import { useLoaded, useStore } from "./state.ts";
import { Brand, Button, Icon, IconButton, type IconName, Link, Problem } from "./ui.tsx";
import { hasUnsentFiles } from "./upload-queue.ts";

const THEME_KEY = "brain.theme";
const PAGE = 50;
const VIEWS: [view: string, label: string, icon: IconName, key?: string][] = [
  ["chat", "New chat", "plus", "n"],
  ["search", "Search", "search", "/"],
  ["timeline", "Timeline", "clock"],
  ["tags", "Tags", "tag"],
  ["tasks", "Tasks", "done"],
  ["collections", "Collections", "folder"],
];

export function applyTheme(): void {
  document.documentElement.dataset.theme = localStorage.getItem(THEME_KEY) ?? "";
}

/** Switching back to what the system has follows the system again. */
function switchTheme(): void {
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const next = (localStorage.getItem(THEME_KEY) || system) === "dark" ? "light" : "dark";
  localStorage.setItem(THEME_KEY, next === system ? "" : next);
  applyTheme();
}

function leave(): void {
  if (!hasUnsentFiles() || confirm("Some files have not been uploaded. Sign out all the same?")) signOut();
}

function linksIn(list: HTMLElement | null): HTMLElement[] {
  return [...(list?.querySelectorAll("a") ?? [])];
}

function step(event: KeyboardEvent): void {
  const links = linksIn(event.currentTarget as HTMLElement);
  const at = links.findIndex((link) => link.parentElement!.contains(event.target as Node));
  const to = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: links.length - 1 }[event.key];
  if (to === undefined) return;
  event.preventDefault();
  links[to]?.focus();
}

/** However long it is, Tab stops at one chat only. The arrows move among them. */
function PastChats(): VNode {
  const here = useStore(address);
  const [count, setCount] = useState(PAGE);
  const [failure, setFailure] = useState<unknown>(null);
  const { value, error, reload } = useLoaded([count, useStore(sessionChanges)], (signal) =>
    list<SessionSummary>("sessions", {}, count, signal),
  );
  const sessions = value?.items.filter(({ title }) => title) ?? [];
  const [focused, setFocused] = useState("");
  const ids = sessions.map(({ id }) => id);
  const stop = [focused, here.argument].find((id) => ids.includes(id)) ?? ids[0];
  const element = useRef<HTMLUListElement>(null);
  const remove = async ({ id, title }: SessionSummary): Promise<void> => {
    if (!confirm(`Delete the chat “${title}”?`)) return;
    try {
      await api("DELETE", `sessions/${id}`);
    } catch (error) {
      if (codeOf(error) !== "not-found") return setFailure(error);
    }
    setFailure(null);
    const [links, at] = [linksIn(element.current), ids.indexOf(id)];
    (links[at + 1] ?? links[at - 1] ?? document.querySelector<HTMLElement>(".sidebar a"))?.focus();
    dropChat(id);
    reload();
  };
  return (
    <div class="sessions">
      {sessions.length > 0 && <p class="label">Past chats</p>}
      <Problem error={failure ?? error} retry={failure ? undefined : reload} />
      <ul aria-label="Past chats" ref={element} onKeyDown={step}>
        {sessions.map((session) => {
          const { id, title } = session;
          const isCurrent = here.view === "chat" && here.argument === id;
          const tabIndex = id === stop ? 0 : -1;
          return (
            <li key={id} onFocusIn={() => setFocused(id)}>
              <Link
                to={viewAt("chat", id)}
                title={title}
                dir="auto"
                tabIndex={tabIndex}
                aria-current={isCurrent ? "page" : undefined}
              >
                {title}
              </Link>
              <IconButton
                icon="bin"
                label={`Delete the chat ${title}`}
                tabIndex={tabIndex}
                onClick={() => remove(session)}
              />
            </li>
          );
        })}
      </ul>
      {value?.hasMore && <Button onClick={() => setCount(count + PAGE)}>Older</Button>}
    </div>
  );
}

export function Sidebar({ user }: { user: Me }): VNode {
  const here = useStore(address);
  return (
    <nav class="sidebar" aria-label="Main">
      <Brand />
      {VIEWS.map(([view, label, icon, key]) => (
        <Link
          key={view}
          to={viewAt(view)}
          aria-keyshortcuts={key}
          onFollow={view === "chat" ? newChat : undefined}
          aria-current={here.view === view && !(view === "chat" && here.argument) ? "page" : undefined}
        >
          <Icon name={icon} />
          {label}
        </Link>
      ))}
      <PastChats />
      <footer>
        <span>{user.name}</span>
        <IconButton icon="theme" label="Light or dark" onClick={switchTheme} />
        <IconButton icon="leave" label="Sign out" onClick={leave} />
      </footer>
    </nav>
  );
}
