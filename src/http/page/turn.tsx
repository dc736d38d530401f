/** One question with its answer, from the first step to the doubts and the thumbs. It shows doubts, and never a seal. */

import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { memoryWords } from "../../document/memory-mark.ts";
import type { Step } from "../../types.ts";
import type { Answer } from "../shapes.ts";
import { address, go, sourceAt, withoutSource } from "./address.ts";
import { answerText, doubtOf, type Titled } from "./answer-text.tsx";
import { api } from "./api.ts";
import type { Conversation, Turn } from "./conversation.ts";
import { codeOf, explain } from "./failures.ts";
import { useSender } from "./senders.ts";
import { placeName } from "./source-pane.tsx";
import { useStore } from "./state.ts";
import { Button, counted, Icon, IconButton, joined, Link, Problem, Remark } from "./ui.tsx";

const STAGES: Record<string, string> = { writing: "Writing", checking: "Looking for doubtful claims" };

const CHECKS: Record<NonNullable<Answer["check"]>, string> = {
  words: "word comparison only",
  checker: "word comparison and the checker model",
  verify: "the language model",
};
const CLOSEST = 3;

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

/** A cited note has a `number`. A passage that is only close has none, and is told from its neighbours by its place. */
function SourceLink({ place, number }: { place: Titled; number?: number }): VNode {
  const { title, heading, item, date, memory } = place;
  const sender = useSender(place);
  const section = number ? "" : heading.split(" > ").at(-1);
  const details = joined(sender, (item || sender) && date, !number && placeName(place));
  return (
    <Link to={sourceAt(place)} title={`${place.collection}/${place.path}`}>
      {number ? <span class="cite">{number}</span> : <Icon name="file" />}
      <span>
        {memory && `${memoryWords(place)}: `}
        {section && section !== title ? `${title} › ${section}` : title}
        {details && <small> · {details}</small>}
      </span>
    </Link>
  );
}

function Sources({ places, areNumbered }: { places: Titled[]; areNumbered?: boolean }): VNode | null {
  if (places.length === 0) return null;
  return (
    <div class="sources">
      {places.map((place, at) => (
        <SourceLink key={at} place={place} number={areNumbered ? at + 1 : undefined} />
      ))}
    </div>
  );
}

/** A model was shown passages, and rests no claim on them, or opens with the words that its instructions give for that. */
function isUnsettled({ status, check, answer, sources, citations }: Answer): boolean {
  const saysSo = /^\W*The notes do not say/i.test(answer) || citations.every(({ source }) => source === null);
  return status === "answered" && check !== undefined && sources.length > 0 && saysSo;
}

/** What is left to try when a question is refused, or the model finds no answer in its passages. */
function WayOn({ turn, result, chat }: { turn: Turn; result: Answer; chat: Conversation }): VNode | null {
  const { question, anyway, research } = turn;
  const isRefused = result.status === "not-found";
  if (!isRefused && !isUnsettled(result)) return null;
  const closest = isRefused ? (result.nearest ?? []) : result.sources.slice(0, CLOSEST);
  const search = { ...withoutSource(), view: "search", argument: result.plan?.subject || question };
  return (
    <>
      {closest.length > 0 && <Remark>The closest passages:</Remark>}
      <Sources places={closest} />
      <div class="row wraps">
        {isRefused && !anyway && (
          <Button onClick={() => chat.ask(question, { anyway: true, research })}>Answer anyway</Button>
        )}
        {!isRefused && !research && (
          <Button onClick={() => chat.ask(question, { anyway, research: true })}>Research it</Button>
        )}
        <Button onClick={() => go(search)}>Search the notes</Button>
      </div>
    </>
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
      {answer.check && answer.citations.length > 0 && (
        <span title="Every check misses some mistakes.">Claim check: {CHECKS[answer.check]}</span>
      )}
      <Problem error={failure} />
    </div>
  );
}

function Failure({ turn: { failure, text }, again }: { turn: Turn; again?(): void }): VNode {
  if (codeOf(failure) === "cancelled") return <Remark>Stopped.{text && " Its claims have not been checked."}</Remark>;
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
    return answerText({ answer, sources, citations: result?.citations ?? [], quotes: result?.quotes });
  }, [turn, here]);
  return (
    <article class="turn" aria-busy={isAnswering}>
      <h2 class="question" dir="auto">
        {question}
      </h2>
      <Steps steps={steps} isOpen={isAnswering && !text} />
      <div class="prose answer">{body}</div>
      {isAnswering ? (
        <p class="status" role="status">
          {!text && steps.length > 0 ? "Researching" : (STAGES[stage] ?? "Searching the notes")}
        </p>
      ) : (
        <footer>
          {result && <Doubts citations={result.citations} />}
          <Sources places={cited} areNumbered />
          {result && <WayOn turn={turn} result={result} chat={chat} />}
          {result && remarksOn(result).map((remark) => <Remark key={remark}>{remark}</Remark>)}
          {result ? (
            <Byline answer={result} />
          ) : (
            <Failure turn={turn} again={isLast ? () => chat.ask(question, { anyway, research }) : undefined} />
          )}
        </footer>
      )}
    </article>
  );
}
