import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { collections } from "./account.ts";
import { address, viewAt } from "./address.ts";
import { type Conversation, conversation, newChat, openChat } from "./conversation.ts";
import { codeOf } from "./failures.ts";
import { FilterBar } from "./filters.tsx";
import { useStore } from "./state.ts";
import { TurnView } from "./turn.tsx";
import { Button, counted, IconButton, Link, Problem, Remark } from "./ui.tsx";

/** The second click of a double click on Send would land on Stop. */
const DOUBLE_CLICK_MS = 500;

function Welcome(): VNode {
  const chosen = useStore(address).in;
  const within = useStore(collections).filter(({ name }) => !chosen || name === chosen);
  const files = within.reduce((sum, each) => sum + each.files, 0);
  return (
    <div class="welcome">
      <h1>Ask your notes</h1>
      {files > 0 ? (
        <p>
          Answers come from {counted(files, "document")} in {counted(within.length, "collection")}, and each claim leads
          to its source.
        </p>
      ) : (
        <p>
          There is nothing to ask about yet. <Link to={viewAt("collections")}>Add some documents</Link>.
        </p>
      )}
    </div>
  );
}

/** Why a past chat shows less than was said in it. */
function Missing({ chat }: { chat: Conversation }): VNode | null {
  const { failure, title, withheld } = useStore(chat.saved);
  if (codeOf(failure) === "not-found")
    return <Problem error="This chat was deleted, or belongs to another token. A question starts a new one." />;
  if (failure) return <Problem error={failure} retry={() => chat.load()} />;
  if (withheld)
    return (
      <p class="notice">
        This chat has {counted(withheld, "answer")} that cannot be shown: a note behind {withheld === 1 ? "it" : "each"}{" "}
        is now private or deleted, or no longer open to you.
      </p>
    );
  if (!title || chat.turns.value.length > 0) return null;
  return (
    <div class="turn">
      <h2 class="question">{title}</h2>
      <footer>
        <Remark>No answer was saved in this chat.</Remark>
        <Button onClick={() => chat.draft.set(title)}>Ask it again</Button>
      </footer>
    </div>
  );
}

function Composer({ chat }: { chat: Conversation }): VNode {
  const [draft, turns] = [useStore(chat.draft), useStore(chat.turns)];
  const [research, setResearch] = useState(false);
  const input = useRef<HTMLTextAreaElement>(null);
  const isAnswering = turns.some(({ result, failure }) => !result && !failure);
  const submit = (): void => {
    const question = chat.draft.value.trim();
    if (!question || chat.isBusy) return;
    chat.draft.set("");
    void chat.ask(question, { research: research || undefined });
  };
  const sentAt = useRef(Number.NEGATIVE_INFINITY);
  const sendOrStop = (): void => {
    if (!isAnswering) {
      sentAt.current = performance.now();
      submit();
    } else if (performance.now() - sentAt.current > DOUBLE_CLICK_MS) chat.stop();
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    submit();
  };
  useLayoutEffect(() => {
    // A phone's keyboard would cover a past chat.
    if (!address.value.source && !(chat.session && matchMedia("(pointer: coarse)").matches)) input.current?.focus();
  }, [chat]);
  return (
    <div class="composer">
      <textarea
        ref={input}
        rows={1}
        placeholder="Ask a question"
        aria-label="Question"
        dir="auto"
        value={draft}
        onInput={({ currentTarget }) => chat.draft.set(currentTarget.value)}
        onKeyDown={onKeyDown}
      />
      <IconButton icon="plus" label="Start a new chat" onClick={newChat} />
      <FilterBar>
        <Button pressed={research} onClick={() => setResearch(!research)}>
          Research
        </Button>
        <IconButton icon={isAnswering ? "stop" : "send"} label={isAnswering ? "Stop" : "Send"} onClick={sendOrStop} />
      </FilterBar>
    </div>
  );
}

/** Keeps the end in sight as an answer grows, unless the reader has scrolled up or is pressing on something. */
function followEnd(scroller: HTMLElement): () => void {
  let height = 0;
  const observer = new ResizeObserver(() => {
    const wasAtEnd = scroller.scrollTop + scroller.clientHeight >= height - 40;
    height = scroller.scrollHeight;
    if (wasAtEnd && scroller.querySelector(".turn") && !scroller.querySelector("a:hover, a:active"))
      scroller.scrollTop = height;
  });
  observer.observe(scroller.firstElementChild!);
  return () => observer.disconnect();
}

function Thread({ chat }: { chat: Conversation }): VNode {
  const turns = useStore(chat.turns);
  const scroller = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => followEnd(scroller.current!), [chat]);
  useLayoutEffect(
    () => scroller.current!.scrollTo({ top: turns.length && scroller.current!.scrollHeight }),
    [turns.length],
  );
  return (
    <div class="scroller" ref={scroller}>
      <div class="column">
        {chat.session || turns.length > 0 ? <h1 class="unseen">Chat</h1> : <Welcome />}
        <Missing chat={chat} />
        {turns.map((turn, at) => (
          <TurnView key={at} turn={turn} chat={chat} isLast={at === turns.length - 1} />
        ))}
      </div>
    </div>
  );
}

export function Chat(): VNode {
  const { argument: session } = useStore(address);
  const chat = useStore(conversation);
  useLayoutEffect(() => {
    if (conversation.value.session !== session) openChat(session);
    conversation.value.showFilters();
  }, [session]);
  return (
    <div class="chat">
      <Thread chat={chat} />
      <div class="column">
        <Composer chat={chat} />
      </div>
    </div>
  );
}
