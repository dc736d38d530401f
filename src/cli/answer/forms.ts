/** An answer as a file, and the request that `--dry-run` shows. */

import { GENERATED_MARK } from "../../document/generated.ts";
import { memorySuffix } from "../../document/memory-mark.ts";
import type { AskPreview } from "../../requests.ts";
import type { AskResult } from "../../types.ts";
import { quoted } from "../hit-formats.ts";
import { spanOf } from "../hits.ts";
import { NO_LINK } from "../links.ts";
import type { Forms } from "../output-file.ts";
import { counted, formatCount, oneLine, plain, style, toJson } from "../text.ts";
import { byline, doubts, excerptsOf, footer } from "./footer.ts";

const UNLIMITED = Number.POSITIVE_INFINITY;

function answerText({ answer, status, error }: AskResult): string {
  return plain(answer).trim() + (status === "incomplete" ? `\n\n⚠ Incomplete: ${oneLine(error?.message ?? "")}` : "");
}

function asMarkdown(result: AskResult, excerpts: boolean): string {
  const sources = result.sources.map((source, index) => {
    const line = `${index + 1}. \`${spanOf(source)}\` (${Math.round(source.score * 100)}%${source.cited ? ", cited" : ""})${memorySuffix(source)}`;
    return [line, ...(excerpts ? excerptsOf(result, index) : []).map((text) => `    ${quoted(text)}`)].join("\n");
  });
  return [
    ...[GENERATED_MARK, `# ${oneLine(result.question)}`, answerText(result), ...doubts(result, UNLIMITED)],
    ...(sources.length > 0 ? ["## Sources", sources.join("\n"), `*${byline(result)}*`] : []),
  ].join("\n\n");
}

export function answerForms(result: AskResult, excerpts: boolean): Forms {
  const under = (): string => footer(result, { width: UNLIMITED, link: NO_LINK, excerpts });
  return {
    text: () => [GENERATED_MARK, plain(result.question), answerText(result), under()].join("\n\n"),
    md: () => asMarkdown(result, excerpts),
    json: () => toJson(result, 2),
  };
}

export function renderPreview(preview: AskPreview): string {
  const { status, provider, model, destination, mode, sources, estimatedTokens, system, messages } = preview;
  if (status === "not-found") return "Nothing would be sent: the notes do not cover this.";
  if (destination === null)
    return `Nothing would be sent: ${provider} answers from ${counted(sources.length, "source")}.`;
  const part = (role: string, text: string): string => `${style.bold(`── ${role} ──`)}\n${plain(text)}`;
  const size = `${counted(sources.length, "source")}, about ${formatCount(estimatedTokens)} tokens, ${mode}`;
  return [
    plain(`Would send to ${provider} (${model}, ${destination}): ${size}.`),
    ...(preview.tools ? [`The model may ask for more of the notes, with its tools: ${preview.tools.join(", ")}.`] : []),
    part("system", system),
    ...messages.map(({ role, content }) => part(role, content)),
  ].join("\n\n");
}
