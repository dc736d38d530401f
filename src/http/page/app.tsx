/** The frame: the menu, the view that the address names, and the source beside it. */
import type { VNode } from "preact";
import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import type { Me } from "../shapes.ts";
import { signInFailure } from "./account.ts";
import { address, closeSource, go, placeIn, viewAt } from "./address.ts";
import { Chat } from "./chat.tsx";
import { Collections } from "./collections.tsx";
import { newChat } from "./conversation.ts";
import { Tags, Tasks } from "./lists.tsx";
import { Search } from "./search.tsx";
import { Sidebar } from "./sidebar.tsx";
import { SourcePane } from "./source-pane.tsx";
import { useMedia, useStore } from "./state.ts";
import { Timeline } from "./timeline.tsx";
import { Brand, Button, IconButton, Problem } from "./ui.tsx";
import { resumeUploads } from "./upload-queue.ts";
import { UploadBanner } from "./uploads.tsx";

const VIEWS = new Map<string, (props: { user: Me }) => VNode>(
  Object.entries({ search: Search, timeline: Timeline, tags: Tags, tasks: Tasks, collections: Collections }),
);

function shortcut(event: KeyboardEvent): void {
  const isTyping = (event.target as Element).matches("input, textarea, select");
  if (isTyping || event.ctrlKey || event.metaKey || event.altKey || !["/", "n"].includes(event.key)) return;
  event.preventDefault();
  if (event.key === "n") newChat();
  else if (address.value.view === "search") document.querySelector<HTMLElement>("[type=search]")?.focus();
  else go(viewAt("search"));
}

/** The first stop of Tab. The address belongs to the page, so this cannot be a link to an anchor. */
function SkipLink(): VNode {
  const skip = (): void =>
    (
      document.querySelector<HTMLElement>("main textarea") ??
      document.querySelector<HTMLElement>("main :is(input, select, a, button, summary)")
    )?.focus();
  return (
    <nav class="skip" aria-label="Skip">
      <Button onClick={skip}>Skip to the main area</Button>
    </nav>
  );
}

export function App({ user }: { user: Me }): VNode {
  const here = useStore(address);
  const failure = useStore(signInFailure);
  const [isMenuWanted, setMenu] = useState(false);
  // As in the style sheets. What is covered is inert, so that neither Tab nor a screen reader gets lost behind it.
  const [isPhone, isNarrow] = [useMedia("(max-width: 760px)"), useMedia("(max-width: 1040px)")];
  const place = placeIn(here);
  const isMenuOpen = isMenuWanted && isPhone;
  const isCovered = isMenuOpen || (isNarrow && place !== null);
  const View = VIEWS.get(here.view) ?? Chat;

  useEffect(resumeUploads, []);
  useEffect(() => address.subscribe(() => setMenu(false)), []);
  useLayoutEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      if (event.key !== "Escape") shortcut(event);
      else if (isMenuOpen) setMenu(false);
      else closeSource();
    };
    addEventListener("keydown", onKey);
    if (isMenuOpen) document.querySelector<HTMLElement>(".sidebar a")?.focus();
    return () => removeEventListener("keydown", onKey);
  }, [isMenuOpen]);

  return (
    <div class={isMenuOpen ? "frame menu-open" : "frame"}>
      <header class="bar" inert={isCovered}>
        <IconButton icon="menu" label="Menu" onClick={() => setMenu(true)} />
        <Brand />
      </header>
      {!isPhone && <SkipLink />}
      <Sidebar user={user} />
      {isMenuOpen && <button type="button" class="shade" aria-label="Close the menu" onClick={() => setMenu(false)} />}
      <main inert={isCovered}>
        {failure ? (
          <div class="banner">
            <Problem error={failure} />
            You are still signed in as {user.name}.
            <IconButton icon="close" label="Dismiss" onClick={() => signInFailure.set(null)} />
          </div>
        ) : null}
        {View !== Collections && <UploadBanner />}
        <View user={user} />
      </main>
      {place && <SourcePane place={place} />}
    </div>
  );
}
