/** Secrets that are known by their own shape: the keys of known services, and what no person would type. */
import type { Range } from "../ranges.ts";

/** As much of secretlint's rule interface as its scanners use. Its own runner is asynchronous, and obeys comments in the text. */
type Report = { message: string; range: [number, number] };
type Scanner = { file?(source: { content: string }): unknown };
type Rule = {
  meta: { id: string; type: string };
  create(
    context: { report(report: Report): void; createTranslator(): (id: string) => string },
    options: object,
  ): Scanner;
};

/** `unlabelled` only look random, and may be ids. */
type Tokens = { found: Range[]; unlabelled: Range[] };

/** GCP's rule reads files, and the others report a whole address, of which `ADDRESS_PASSWORD` keeps the host. */
const UNUSED_RULES = /gcp|basicauth|connection-string/;
/** A longer run is read in parts, since what is asked of one takes time by the square of its length. */
const [SHORTEST_RUN, LONGEST_RUN] = [20, 250];
const IN_RUN = Uint8Array.from({ length: 128 }, (_, code) => Number(/[\w-]/.test(String.fromCharCode(code))));
export const LONGEST_KEY = 20_000;
const PRIVATE_KEY = new RegExp(
  String.raw`-----BEGIN [A-Z\d ]*PRIVATE KEY[A-Z ]*-----(?:[\s\S]{0,${LONGEST_KEY}}?-----END [A-Z\d ]*-----|(?:\s+[\w+/=]{16,})+)`,
  "g",
);
const ADDRESS_PASSWORD = /:\/\/[^\s:/]{0,100}:((?!\d+\/)[^\s]{1,200})@[\w[]/dg;
/** A key in the place of the user's name, and the addresses of Go's database drivers, which have no scheme. */
const ADDRESS_KEY = /:\/\/([\da-f]{20,200})@/dg;
const DRIVER_PASSWORD = /\w:(\S{1,100})@(?:tcp|unix)\(/dg;
const VARIABLE = /^(?:\$(?:[A-Za-z_]+|[A-Z\d_]+)$|\$[{(]|[<{[]|\*+$|(?i:password)$)/;
const WEBHOOK = /https:\/\/[^\s/]+\/(?:[\w.-]+\/)*(?:webhooks?\w*|bot\d+:)\/?([\w/@-]{24,})/dg;
/** A service's prefix or region beside a long number. */
const NAMED_HEX = /^[A-Za-z][A-Za-z\d]{0,7}(?:[_-][a-z\d]{1,6}){0,2}[_-][\da-f]{32,}$|^[\da-f]{32}-[a-z]{2}\d+$/;
const WORD = /[\w+/=.:~-]/;
const LONGEST_TOKEN = 4000;

let scan: ((content: string) => Report[]) | undefined;

function loadScanners(): (content: string) => Report[] {
  const { rules }: { rules: Rule[] } = require("@secretlint/secretlint-rule-preset-recommend");
  const reports: Report[] = [];
  const context = { report: (report: Report) => void reports.push(report), createTranslator: () => String };
  const scanners = rules
    .filter(({ meta }) => meta.type === "scanner" && !UNUSED_RULES.test(meta.id))
    .map((rule) => rule.create(context, { enableIDScanRule: true }));
  return (content) => {
    for (const scanner of scanners) scanner.file?.({ content });
    return reports.splice(0).filter(({ message }) => message !== "AWSAccountID");
  };
}

/** Capitals, small letters and digits in no order. A name in camel case changes far less often, and a hash has one case. */
export function isRandom(run: string): boolean {
  if (!/[A-Z].*[A-Z]/.test(run) || !/[a-z]/.test(run) || !/\d/.test(run)) return false;
  // The name of a model or a part is many short pieces.
  if (/^[a-z]{2,}(?:-[A-Za-z\d]{1,10}){3,}$/.test(run)) return false;
  const inWords = run.match(/[A-Z]?[a-z]{3,}|\d{4,}/g)?.join("").length ?? 0;
  return inWords < 0.55 * run.length && run.match(/[A-Z]+|[a-z]+|\d+/g)!.length > 0.38 * run.length;
}

/** The run of a token's characters around a place. */
function wordAround(text: string, { start, end }: Range): Range {
  let [from, to] = [start, end];
  while (from > 0 && start - from < LONGEST_TOKEN && WORD.test(text[from - 1]!)) from--;
  while (to < text.length && to - end < LONGEST_TOKEN && WORD.test(text[to]!)) to++;
  return { start: from, end: to };
}

/** Addresses, files and public keys are full of ids, which open nothing. */
function isUnlabelledKey(text: string, { start, end }: Range): boolean {
  const before = text.slice(Math.max(0, start - LONGEST_TOKEN), start).replace(/^.*\s(?=\S+\s\S*$)/s, "");
  const word = text.slice(start, end);
  if (/(?::\/\/|www\.|\]\(|\[\[|base64,|=")\S*$|(?:ssh-|ecdsa-)\S+ $|[\w+/=]{60}\n$|[<@]$/.test(before)) return false;
  if (/:\/\/|^[./~]|^sha\d+[-:]|\.[a-z]\w{1,4}(?:\/|\.?$)|^[a-z\d+/=]{60,76}$/i.test(word) || text[end] === "@")
    return false;
  return word.length >= 24 && word.length < LONGEST_TOKEN;
}

const rangeOf = ([start, end]: [number, number], by = 0): Range => ({ start: start + by, end: end + by });

function inKeysAndAddresses(text: string): Range[] {
  const found: Range[] = [];
  if (text.includes("PRIVATE KEY"))
    for (const { 0: key, index } of text.matchAll(PRIVATE_KEY)) found.push(rangeOf([0, key.length], index));
  const patterns = [
    ...(text.includes("@") ? [ADDRESS_PASSWORD, ADDRESS_KEY] : []),
    ...(/@(?:tcp|unix)\(/.test(text) ? [DRIVER_PASSWORD] : []),
    ...(/webhook|\/bot\d/.test(text) ? [WEBHOOK] : []),
  ];
  for (const pattern of patterns)
    for (const match of text.matchAll(pattern)) if (!VARIABLE.test(match[1]!)) found.push(rangeOf(match.indices![1]!));
  return found;
}

function isInRun(text: string, at: number): boolean {
  const code = text.charCodeAt(at);
  return code < IN_RUN.length && IN_RUN[code] === 1;
}

/** The matches of `[\w-]{20,250}`. Each place is tried from its far end, so most of a text is never read. */
export function longRuns(text: string): Range[] {
  const runs: Range[] = [];
  for (let start = 0; start + SHORTEST_RUN <= text.length; ) {
    let end = start + SHORTEST_RUN;
    let from = end;
    while (from > start && isInRun(text, from - 1)) from--;
    if (from > start) start = from;
    else {
      while (end < text.length && end - start < LONGEST_RUN && isInRun(text, end)) end++;
      runs.push({ start, end });
      start = end;
    }
  }
  return runs;
}

function inLongRuns(text: string, runs: Range[]): Tokens {
  const found: Range[] = [];
  const unlabelled: Range[] = [];
  let seen = 0;
  for (const place of runs) {
    const run = text.slice(place.start, place.end);
    // Most long runs are the words of an address, or a UUID.
    if (
      place.start < seen ||
      !/[a-z\d]{16}|[A-Z][^A-Z]{0,3}[A-Z].*\d|\d.*[A-Z]/i.test(run) ||
      /^[\da-f]+$|^[a-z\d]{1,15}(?:[-_]+[a-z\d]{0,15})+$/.test(run)
    )
      continue;
    const word = wordAround(text, place);
    seen = word.end;
    scan ??= loadScanners();
    const reports = scan(text.slice(word.start, word.end));
    for (const { range } of reports) found.push(rangeOf(range, word.start));
    if (reports.length > 0 || !(isRandom(run) || NAMED_HEX.test(run)) || !isUnlabelledKey(text, word)) continue;
    const [, name, key] = /^(\w{1,40}=(?=[^=]))?(.*?)[.:]*$/.exec(text.slice(word.start, word.end))!;
    const start = word.start + (name?.length ?? 0);
    unlabelled.push({ start, end: start + key!.length });
  }
  return { found, unlabelled };
}

export function findTokens(text: string): Tokens {
  const found = /PRIVATE KEY|@|webhook|\/bot\d/.test(text) ? inKeysAndAddresses(text) : [];
  const inRuns = inLongRuns(text, longRuns(text));
  return { found: found.concat(inRuns.found), unlabelled: inRuns.unlabelled };
}
