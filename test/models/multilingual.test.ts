/** Which models an index gets when nobody chooses, with the real ones. */
import { beforeAll, expect, test } from "bun:test";
import { existsSync, mkdirSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { catalogued, PROFILES } from "../../src/models/catalogue.ts";
import { eventually, ggufTwin } from "../support/models.ts";
import { POSTGRES_BIN, startPostgres } from "../support/postgres.ts";
import { type Files, MODELS, MULTILINGUAL_MODELS, sandbox } from "../support/sandbox.ts";
import { inTerminal } from "../support/terminal.ts";

const { fast, multilingual } = PROFILES;
const GERMAN = {
  "dach.md":
    "# Dach\n\nDer Dachdecker hat zwei kaputte Ziegel gefunden. Die Reparatur kostet 1.240 Euro und beginnt nach Ostern.\n",
  "suppe.md": "# Suppe\n\nFür die Suppe werden die Linsen über Nacht eingeweicht und dann mit einer Zwiebel gekocht.\n",
};
const ENGLISH = {
  "car.md": "# Car\n\nThe garage changed the brake pads on Monday, and the next service is due in October.\n",
  "trip.md": "# Trip\n\nWe are staying in a guesthouse by the harbour for the first four nights of the holiday.\n",
  "bank.md": "# Bank\n\nThe fixed rate of the mortgage ends in May, and we have to choose a new one by then.\n",
  "dog.md": "# Dog\n\nThe vet said that he is too heavy, and that we should walk him twice a day.\n",
};
const ROOF = "What will it cost to fix the roof?";

beforeAll(async () => {
  await using box = sandbox();
  await box.run(["models", "pull", "fast"]);
  await box.run(["models", "pull", "multilingual", "--yes"], { env: { BRAIN_MODELS_DIR: MULTILINGUAL_MODELS } });
}, 600_000);

/** A home with only these profiles installed, and a mirror that refuses everything. */
function home(files: Files, installed: ("fast" | "multilingual")[], env: Record<string, string> = {}) {
  const requests: string[] = [];
  const mirror = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    fetch(request) {
      requests.push(new URL(request.url).pathname);
      return new Response("", { status: 404 });
    },
  });
  const box = sandbox(files, {
    BRAIN_MODELS_DIR: "",
    BRAIN_DOWNLOAD_OFFER: "on",
    HF_ENDPOINT: mirror.url.href,
    ...env,
  });
  const models = join(box.home, "models");
  mkdirSync(models, { recursive: true });
  function install(profile: "fast" | "multilingual") {
    for (const { int8File } of Object.values(PROFILES[profile]).map((id) => catalogued(id)!))
      symlinkSync(join(profile === "fast" ? MODELS : MULTILINGUAL_MODELS, int8File!), join(models, int8File!));
  }
  for (const profile of installed) install(profile);
  return {
    ...box,
    ...{ requests, models, install },
    embedder: async () => (await box.json(["status"])).embedder,
    async [Symbol.asyncDispose]() {
      await box[Symbol.asyncDispose]();
      await mirror.stop(true);
    },
  };
}

test("German notes get the multilingual models, which answer in either language and refuse what is not there", async () => {
  await using box = home(GERMAN, ["fast", "multilingual"]);
  await box.run(["add", box.notes]);
  expect(await box.embedder()).toBe(multilingual.embedder);
  for (const question of [ROOF, "Wie teuer wird es, das Dach auszubessern?", "修屋顶要花多少钱？"]) {
    const { answer, sources } = await box.json(["ask", question, "--explain"]);
    expect(answer).toContain("1.240 Euro");
    expect(JSON.stringify(sources[0].explain)).toContain("logit");
  }
  expect(await box.json(["ask", "Wer hat die Fußballweltmeisterschaft gewonnen?"])).toMatchObject({
    status: "not-found",
  });
  const reranked = await box.run(["search", "Kosten der Reparatur", "--rerank", "--explain"]);
  expect([reranked.stderr, reranked.stdout]).toEqual(["", expect.stringContaining("logit")]);
  const { checks } = await box.json(["doctor"]);
  expect(checks).toContainEqual(
    expect.objectContaining({ id: "reranker", message: expect.stringContaining(multilingual.reranker) }),
  );
  const listed = await box.json(["models"]);
  expect([
    listed.profile,
    listed.models.filter(({ chosen, installed }) => chosen && installed).map(({ id }) => id),
  ]).toEqual(["multilingual", Object.values(multilingual)]);
  await box.run(["models", "rm", "multilingual"]);
  box.write({ "neu.md": "Die Heizung wird im Oktober gewartet." });
  expect((await box.run(["index"])).stderr).toContain("is not installed");
  expect(box.requests).toEqual([]);
});

test("among a few notes, an answer is not padded with others, nor sure of what is hardly on their subjects", async () => {
  await using box = home(
    {
      "kedi.md": "# Pamuk\n\nKedimizin tavuğa alerjisi var. 4,8 kilo.\n",
      "araba.md": "# Araba\n\n| İşlem | Ücret |\n|---|---|\n| Yağ değişimi | 3.000 TL |\n| Kış lastiği | 14.000 TL |\n",
      "çorba.md": "# Mercimek çorbası\n\nBir bardak mercimek ve bir soğan 25 dakika pişirilir.\n",
    },
    ["multilingual"],
  );
  await box.run(["add", box.notes]);
  expect((await box.json(["ask", "Kış lastiği ne kadar tuttu?"])).sources.map(({ path }) => path)).toEqual([
    "araba.md",
  ]);
  expect((await box.json(["ask", "Kara delik nasıl oluşur?"])).evidence).not.toBe("strong");
});

test("English notes keep the small models until a fifth is not English, and never go back", async () => {
  await using box = home(ENGLISH, ["fast", "multilingual"]);
  await box.run(["add", box.notes]);
  expect(await box.embedder()).toBe(fast.embedder);
  box.write({ "dach.md": GERMAN["dach.md"] });
  await box.run(["search", "automobile"]);
  expect(await box.embedder()).toBe(fast.embedder);
  expect((await box.run(["index"])).stderr).toContain("Searches use the old vectors until that is done");
  expect(await box.embedder()).toBe(multilingual.embedder);
  rmSync(join(box.notes, "dach.md"));
  await box.run(["index"]);
  expect(await box.embedder()).toBe(multilingual.embedder);
});

test("the host finishes a move that is left to the background", async () => {
  await using box = home(ENGLISH, ["fast", "multilingual"]);
  await box.run(["add", box.notes]);
  box.write(GERMAN);
  await box.run(["index", "--background"]);
  await eventually(async () => (await box.embedder()) === multilingual.embedder);
  expect((await box.json(["search", ROOF])).hits[0].path).toBe("dach.md");
});

test("a language that has no file counts too", async () => {
  const text = "Hôm qua chúng tôi đã họp và thảo luận về ngân sách. Việc sửa mái nhà sẽ tốn mười triệu đồng.";
  const other = `Kemarin kami bertemu dan membahas anggaran untuk tahun depan. Perbaikan atap akan lebih mahal dari yang kami
perkirakan, jadi kami harus meminta tiga penawaran lagi sebelum rapat berikutnya di kantor.`;
  for (const note of [text, other]) {
    await using box = home({ ...ENGLISH, "a.md": note }, ["fast", "multilingual"]);
    await box.run(["add", box.notes]);
    expect(await box.embedder()).toBe(multilingual.embedder);
  }
});

test("a choice is not overruled, even one made for a single run", async () => {
  await using box = home(GERMAN, ["fast"]);
  await box.run(["add", box.notes], { env: { BRAIN_PROFILE: "fast" } });
  await box.run(["index"]);
  expect(box.requests).toEqual([]);
  box.install("multilingual");
  await box.run(["index"]);
  expect(await box.embedder()).toBe(fast.embedder);
});

test.skipIf(!POSTGRES_BIN)("a shared index does not move", async () => {
  await using postgres = await startPostgres();
  await using box = home(ENGLISH, ["fast", "multilingual"], { BRAIN_DATABASE_URL: postgres.url });
  await box.run(["add", box.notes]);
  box.write(GERMAN);
  expect(await box.json(["index"])).toMatchObject({ embedded: 6, embedding: "done" });
  expect(await box.embedder()).toBe(fast.embedder);
});

test("with no terminal it says what it fetches, and a failure leaves an index that works and moves later", async () => {
  await using box = home({ ...ENGLISH, ...GERMAN }, ["fast"]);
  const { stderr, code } = await box.run(["add", box.notes]);
  expect(stderr).toContain(`Fetching ${multilingual.embedder} (220 MB) and ${multilingual.reranker} (488 MB).`);
  expect([code, stderr]).toEqual([0, expect.stringContaining("could not be downloaded")]);
  expect((await box.json(["search", "automobile"])).hits[0].path).toBe("car.md");
  expect((await box.json(["search", "Ziegel"])).hits[0].path).toBe("dach.md");
  box.install("multilingual");
  await box.run(["index"]);
  expect(await box.embedder()).toBe(multilingual.embedder);
});

test.each([{ BRAIN_OFFLINE: "1" }, { BRAIN_DOWNLOAD_OFFER: "off" }, { BRAIN_DOWNLOAD_ASK_OVER_MB: "300" }])(
  "with %p nothing is fetched, and it says what would help",
  async (env) => {
    await using box = home(GERMAN, ["fast"], env as Record<string, string>);
    expect(await box.run(["add", box.notes])).toMatchObject({
      code: 0,
      stderr: expect.stringContaining("brain models pull multilingual"),
    });
    expect((await box.json(["search", "Ziegel"])).hits[0].path).toBe("dach.md");
    expect(box.requests).toEqual([]);
  },
);

test("a terminal is asked once, and a no stands", async () => {
  await using box = home(GERMAN, ["fast"]);
  const terminal = inTerminal(box, ["add", box.notes], { columns: 200 });
  await terminal.waitFor("(488 MB)?");
  terminal.type("n");
  expect(await terminal.exited()).toBe(0);
  const again = inTerminal(box, ["index"]);
  expect(await again.exited()).toBe(0);
  await box.run(["index"]);
  expect(again.text()).not.toContain("MB");
  expect([box.requests, await box.embedder()]).toEqual([[], fast.embedder]);
});

test("models that were removed are not fetched again unasked", async () => {
  await using box = home(GERMAN, ["fast", "multilingual"]);
  await box.run(["models", "rm", "multilingual"]);
  await box.run(["add", box.notes]);
  expect([box.requests, await box.embedder()]).toEqual([[], fast.embedder]);
});

// The GGUF file of Granite cannot be downloaded for the tests, so MiniLM's stands under its name.
test("an index goes on with the embedder's GGUF file while that is all there is", async () => {
  await using box = home(ENGLISH, [], { BRAIN_OFFLINE: "1", BRAIN_PROFILE: "multilingual" });
  const file = join(box.models, catalogued(multilingual.embedder)!.standIn!);
  symlinkSync(await ggufTwin(fast.embedder), file);
  expect(await box.json(["add", box.notes])).toMatchObject({ embedding: "done" });
  expect((await box.json(["search", "automobile", "--retrieval", "vector"])).hits[0].path).toBe("car.md");
  await box.run(["models", "rm", multilingual.embedder]);
  expect([existsSync(file), readdirSync(box.models).filter((name) => name.endsWith(".gguf"))]).toEqual([false, []]);
});
