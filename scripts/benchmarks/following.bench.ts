/** Half of each sample vault is made private. How many open notes are hidden with it, and how many edited copies are found? */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Service } from "../../src/service/service.ts";
import { loadConfig } from "../../src/settings/config.ts";
import { seeded } from "../../test/support/random.ts";
import { SHARED, sandbox } from "../../test/support/sandbox.ts";

const VAULTS = ["notes", "more-notes", "vaults"].flatMap((set) =>
  readdirSync(join(SHARED, set), { withFileTypes: true }).flatMap((each) =>
    each.isDirectory() ? join(SHARED, set, each.name) : [],
  ),
);
/** The share of a copy's words that are replaced. */
const EDITS = [0, 0.05, 0.1, 0.2];
/** Shorter notes are meant to spread nothing. */
const FEWEST_WORDS = 20;

const { next } = seeded(Number(process.env.BRAIN_TEST_SEED ?? 1));
const total: Record<string, number> = {};
for (const vault of VAULTS) {
  const paths = (readdirSync(vault, { recursive: true }) as string[])
    .filter((path) => /^[^.].*\.md$/.test(path))
    .sort();
  const notes = paths.map((path) => ({
    path: `${next() < 0.5 && !/templates\//i.test(path) ? "secret" : "open"}/${path}`,
    text: readFileSync(join(vault, path), "utf8"),
  }));
  await using box = sandbox(Object.fromEntries(notes.map(({ path, text }) => [path, text])));
  const service = await Service.open(loadConfig({ env: { ...box.env, BRAIN_PRIVATE_PATHS: "secret" } }));
  const followed = async (start: string) => {
    await service.sources.add(box.notes, { embed: false });
    return (await service.upkeep.status()).privacy.followed.filter(({ path }) => path.startsWith(start));
  };
  const hidden = await followed("open/");
  const long = notes.filter(({ path, text }) => path[0] === "s" && text.split(/\s+/).length >= FEWEST_WORDS);
  const row: Record<string, number> = {
    open: notes.filter(({ path }) => path[0] === "o").length,
    hidden: hidden.length,
    copies: long.length,
  };
  for (const share of EDITS) {
    const edited = (text: string) =>
      text.replace(/\p{L}+/gu, (word) => (next() < share ? `w${next().toString(36).slice(2, 7)}` : word));
    box.write(Object.fromEntries(long.map(({ text }, at) => [`edit ${share}/${at}.md`, edited(text)])));
    row[`found at ${share}`] = (await followed(`edit ${share}/`)).length;
  }
  await service.close();
  for (const [name, count] of Object.entries(row)) total[name] = (total[name] ?? 0) + count;
  console.log(vault.slice(SHARED.length + 1), JSON.stringify(row));
}
console.log("all", JSON.stringify(total));
