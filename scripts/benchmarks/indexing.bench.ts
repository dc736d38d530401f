/** How indexing by keywords grows with its input, and its peak memory on much text: `indexing.bench.ts [MEGABYTES]`. */
import { type Drawn, pdf } from "../../test/formats/builders.ts";
import { madeUpProse } from "../../test/support/prose.ts";
import { BINARY, type Files, sandbox } from "../../test/support/sandbox.ts";

const megabytes = Number(process.argv[2] ?? 1000);
const prose = madeUpProse(1);
const times = <T>(count: number, make: (at: number) => T): T[] => Array.from({ length: count }, (_, at) => make(at));

async function index(batches: Iterable<Files>): Promise<{ seconds: number; peak: number }> {
  await using box = sandbox();
  for (const files of batches) box.write(files);
  const began = performance.now();
  const { stdout, resourceUsage } = Bun.spawnSync([BINARY, "add", box.notes, "--no-embed", "--json"], { env: box.env });
  const seconds = (performance.now() - began) / 1000;
  const { passages, skipped } = JSON.parse(stdout.toString());
  if (!passages || skipped.length > 0) throw new Error(`not all was indexed: ${stdout}`);
  return { seconds, peak: resourceUsage.maxRSS / 1e6 };
}

const page = (): Drawn[] => times(40, (line) => [prose(70, " "), 72, 120 + 12 * line]);
const INPUTS: [string, number, (size: number) => Files][] = [
  ["files", 2000, (count) => Object.fromEntries(times(count, (at) => [`${at % 50}/${at}.md`, prose(1400)]))],
  ["pages of a PDF", 100, (count) => ({ "a.pdf": pdf(times(count, page)) })],
  ["characters on one line", 700_000, (length) => ({ "a.md": prose(length, " ") })],
  ["characters with no space", 700_000, (length) => ({ "a.md": prose(length).replace(/\W/g, "") })],
];
for (const [unit, size, make] of INPUTS) {
  const [small, large] = [(await index([make(size)])).seconds, (await index([make(10 * size)])).seconds];
  const ratio = (large / small).toFixed(1);
  console.log(
    `${size} ${unit}: ${small.toFixed(2)} s; ten times that: ${large.toFixed(2)} s, ${ratio} times as long (target: 12)`,
  );
}

function* megabyteBatches(): Generator<Files> {
  for (let folder = 0; folder < megabytes; folder++)
    yield Object.fromEntries(times(20, (at) => [`${folder}/${at}.md`, prose(50_000)]));
}
const { seconds, peak } = await index(megabyteBatches());
console.log(
  `${megabytes} MB of made-up text: ${seconds.toFixed(0)} s, at most ${peak.toFixed(0)} MB of memory (target: 500 for 1,000 MB)`,
);
