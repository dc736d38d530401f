/** One question with its answer, from the first step to the doubts and the thumbs. It shows doubts, and never a seal. */

import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { memoryWords } from "../../document/memory-mark.ts";
import type { Step } from "../../types.ts";
import type { Answer } from "../shapes.ts";
import { address, sourceAt } from "./address.ts";
import { answerText, doubtOf, type Titled } from "./answer-text.tsx";
import { api } from "./api.ts";
import type { Conversation, Turn } from "./conversation.ts";
import { codeOf, explain } from "./failures.ts";
import { useStore } from "./state.ts";
import { Button, counted, Icon, IconButton, Link, Problem, Remark } from "./ui.tsx";

const STAGES: Record<string, string> = { writing: "Writing", checking: "Looking for doubtful claims" };

function Steps({ steps, isOpen }: { steps: Step[]; isOpen: boolean }): VNode | null {
  if (steps.length === 0) return null;
  return (
    <details class="steps" open={isOpen}>
      <summary>{counted(steps.length, "step")} of research</summary>
      <ol aria-live="polite">
        {steps.map(({ summary, error }, at) => (
          <li key={at} dir="auto">
            {summary}
            {error && " (it gave nothing)"}
          </li>
        ))}
      </ol>
    </details>
  );
}

function Doubts({ citations }: Pick<Answer, "citations">): VNode | null {
  const doubted = [...new Map(citations.filter(doubtOf).map((each) => [each.claim, each])).values()];
  if (doubted.length === 0) return null;
  return (
    <div class="doubts">
      <p>
        <Icon name="warning" />
        {counted(doubted.length, "claim")} to check
      </p>
      <ul>
        {doubted.map((each) => (
          <li key={each.claim}>
            <q>{each.claim}</q> <span>{doubtOf(each)}</span>
          </li>
        ))}
      </ul>
    </div>
  );
}

function Sources({ places, areNumbered }: { places: Titled[]; areNumbered: boolean }): VNode | null {
  if (places.length === 0) return null;
  return (
    <div class="sources">
      {places.map((place, at) => (
        <Link key={at} to={sourceAt(place)} title={`${place.collection}/${place.path}`}>
          {areNumbered ? <span class="cite">{at + 1}</span> : <Icon name="file" />}
          <span>
            {place.memory && `${memoryWords(place)}: `}
            {areNumbered
              ? place.title
              : [...new Set([place.title, place.heading.split(" > ").at(-1) || []].flat())].join(" › ")}
          </span>
        </Link>
      ))}
    </div>
  );
}

function remarksOn({ status, evidence, basedOn, pending, provider, error }: Answer): string[] {
  const waiting = pending?.files ? [`${counted(pending.files, "file")} had not been indexed yet.`] : [];
  if (status === "not-found") return waiting;
  const areQuotes = provider === "extractive";
  const unsure = areQuotes ? "These may not answer the question." : "The notes say little about this.";
  return [
    error && `This answer is incomplete. ${explain(error)}`,
    evidence !== "strong" && unsure,
    basedOn && `Based on ${basedOn.notes} of ${basedOn.of} matching notes.`,
    ...waiting,
    areQuotes && "These are the notes' own words: no language model wrote this answer.",
  ].filter((text) => typeof text === "string");
}

function Byline({ answer }: { answer: Answer }): VNode {
  const [chosen, setChosen] = useState(answer.thumb);
  const [failure, setFailure] = useState<unknown>(null);
  const choose = async (name: "up" | "down"): Promise<void> => {
    const thumb = chosen === name ? null : name;
    try {
      await api("PUT", `history/${answer.id}/feedback`, { body: { thumb } });
      answer.thumb = thumb;
      setChosen(thumb);
      setFailure(null);
    } catch (error) {
      setFailure(error);
    }
  };
  return (
    <div class="byline">
      {answer.id !== null && (
        <span class="thumbs">
          <IconButton icon="up" label="Good answer" pressed={chosen === "up"} onClick={() => choose("up")} />
          <IconButton icon="down" label="Bad answer" pressed={chosen === "down"} onClick={() => choose("down")} />
        </span>
      )}
      {answer.model && <span>{answer.model}</span>}
      <Problem error={failure} />
    </div>
  );
}

function Failure({ failure, again }: { failure: unknown; again?(): void }): VNode {
  if (codeOf(failure) === "cancelled") return <Remark>Stopped.</Remark>;
  if (codeOf(failure) !== "not-found") return <Problem error={failure} retry={again} />;
  return (
    <>
      <Problem error="This chat was deleted elsewhere." />
      {again && <Button onClick={again}>Ask in a new chat</Button>}
    </>
  );
}

export function TurnView({ turn, chat, isLast }: { turn: Turn; chat: Conversation; isLast: boolean }): VNode {
  const { question, stage, steps, sources, text, result, failure, anyway, research } = turn;
  const isAnswering = !result && !failure;
  // The links of citations are made of the address.
  const here = useStore(address);
  const { body, cited } = useMemo(() => {
    // A citation that is still being written would flash as its brackets.
    const answer = result ? text : text.replace(/[[【][^\]】\n]{0,200}$/, "");
    return answerText({ answer, sources, citations: result?.citations ?? [] });
  }, [turn, here]);
  const isRefused = result?.status === "not-found";
  const nearest = result?.nearest ?? [];
  return (
    <article class="turn" aria-busy={isAnswering}>
      <h2 class="question" dir="auto">
        {question}
      </h2>
      <Steps steps={steps} isOpen={isAnswering && !text} />
      <div class={result?.quotes ? "prose answer quoted" : "prose answer"}>{body}</div>
      {isAnswering ? (
        <p class="status" role="status">
          {!text && steps.length > 0 ? "Researching" : (STAGES[stage] ?? "Searching the notes")}
        </p>
      ) : (
        <footer>
          {result && <Doubts citations={result.citations} />}
          {nearest.length > 0 && <Remark>The closest passages:</Remark>}
          <Sources places={isRefused ? nearest : cited} areNumbered={!isRefused} />
          {isRefused && !anyway && (
            <Button onClick={() => chat.ask(question, { anyway: true, research })}>Answer anyway</Button>
          )}
          {result && remarksOn(result).map((remark) => <Remark key={remark}>{remark}</Remark>)}
          {result ? (
            <Byline answer={result} />
          ) : (
            <Failure failure={failure} again={isLast ? () => chat.ask(question, { anyway, research }) : undefined} />
          )}
        </footer>
      )}
    </article>
  );
}
