/** Paragraph-long queries: cranfield is searched with one of a question's relevant abstracts, for the others. */
import { Database } from "bun:sqlite";
import { join } from "node:path";
import { beirQuestions } from "../../src/eval/beir.ts";
import { jsonLines, readText } from "../../src/eval/lines.ts";
import { mean, measure } from "../../src/eval/metrics.ts";
import { search } from "../../src/search/search.ts";
import { openSet, SETS } from "./sets.ts";
import { printRow } from "./timing.ts";

const corpus = join(SETS, "cranfield/corpus.jsonl");
const texts = new Map(jsonLines(corpus, await readText(corpus)).map(({ row }) => [`${row._id}.md`, String(row.text)]));
const plain = new Database(":memory:");
plain.run("CREATE VIRTUAL TABLE notes USING fts5(path UNINDEXED, text, tokenize = porter)");
for (const row of texts) plain.run("INSERT INTO notes VALUES (?, ?)", row);
const byBm25 = plain.query<{ path: string }, [string]>("SELECT path FROM notes(?) ORDER BY rank LIMIT 11");
const workspace = await openSet("cranfield");

const pathsOf = async (text: string, retrieval: "keyword" | "hybrid"): Promise<string[]> =>
  (await search(workspace, text, { retrieval, limit: 40 })).hits.map(({ path }) => path);
const ways: Record<string, (text: string) => Promise<string[]>> = {
  "FTS5's BM25": async (text) => byBm25.all(`"${text.match(/\w+/g)!.join('" OR "')}"`).map(({ path }) => path),
  Keywords: (text) => pathsOf(text, "keyword"),
  Hybrid: (text) => pathsOf(text, "hybrid"),
};

printRow("Ranking", "nDCG@10");
for (const [name, rank] of Object.entries(ways)) {
  const figures: number[] = [];
  for (const { expected } of await beirQuestions(join(SETS, "cranfield"))) {
    const [own, ...others] = Object.keys(expected).filter((path) => texts.get(path));
    if (others.length === 0) continue;
    const found = [...new Set(await rank(texts.get(own!)!))].filter((path) => path !== own);
    const grades = (paths: string[]): number[] => paths.map((path) => expected[path] ?? 0);
    figures.push(measure(grades(found), grades(others)).ndcg);
  }
  printRow(name, mean(figures)!.toFixed(3));
}
process.exit(0);
