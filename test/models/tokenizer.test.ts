/** The tokenizers that read a derived vocabulary, against the library with its own, and the file that keeps one. */
import { afterAll, describe, expect, test } from "bun:test";
import { mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { CHECKER, catalogued, PROFILES, READER } from "../../src/models/catalogue.ts";
import { readInt8, TOKENIZER_TENSOR } from "../../src/models/convert/int8.ts";
import { entryOf, readTensorTable } from "../../src/models/convert/safetensors.ts";
import { loadVocabulary, vocabularyFileOf } from "../../src/models/convert/vocabulary.ts";
import { pullModels } from "../../src/models/manage.ts";
import { StringTable } from "../../src/models/onnx/string-table.ts";
import { openTokenizer, parseTokenizer } from "../../src/models/onnx/tokenizer.ts";
import { installedModel } from "../../src/models/resolve.ts";
import { MINILM, modelBox } from "../support/models.ts";
import { seeded } from "../support/random.ts";
import { MULTILINGUAL_MODELS, sandbox } from "../support/sandbox.ts";

const english = modelBox({ "download.ask_over_mb": 1000 });
const apart = modelBox({ "download.ask_over_mb": 1000 }, { BRAIN_MODELS_DIR: MULTILINGUAL_MODELS });
afterAll(() => Promise.all([english, apart].map((each) => each[Symbol.asyncDispose]())));

async function pulled(id: string) {
  const box = catalogued(id)!.englishOnly ? english : apart;
  await pullModels(box, [id]);
  const { int8File, source } = installedModel(box.config, id)!;
  const within = entryOf(await readTensorTable(int8File!), TOKENIZER_TENSOR);
  return { file: int8File!, network: source!.network!, within };
}

/** Controls, Latin, marks, Greek, Cyrillic, Hebrew, Arabic, Indic, Thai, spaces and signs, CJK, surrogates, forms, emoji, anything. */
const RANGES = [
  [0, 0x20],
  [0x20, 0x7f],
  [0x61, 0x7b],
  [0x80, 0x250],
  [0x300, 0x370],
  [0x370, 0x400],
  [0x400, 0x460],
  [0x590, 0x5f0],
  [0x600, 0x700],
  [0x900, 0xe00],
  [0xe00, 0xe60],
  [0x2000, 0x2800],
  [0x3000, 0x3100],
  [0x4e00, 0x9fff],
  [0xac00, 0xd7a4],
  [0xd800, 0xe000],
  [0xfb00, 0x10000],
  [0x1f300, 0x1fb00],
  [0, 0x110000],
] as const;
const ODD = [
  ..."<s> </s> <unk> <mask> [CLS] [SEP] [UNK] <|return|> <0x41> __proto__ constructor ## ▁ Ġ \" \\ 's I'LL 1234567".split(
    " ",
  ),
  ..."👩‍👩‍👧 🇩🇪 👍🏽 Donaudampfschifffahrt İstanbul ﬁ ～ 東京都に行きました こんにちは สวัสดีครับ नमस्ते مرحبا Привет".split(
    " ",
  ),
  ...["\r\n", "\t", "   ", "\ufeff", "a".repeat(300), "=".repeat(130)],
];

describe.each([MINILM, READER, CHECKER, ...Object.values(PROFILES.multilingual)])("%s", (id) => {
  test("gives the library's ids and spellings for any text", async () => {
    const { file, network, within } = await pulled(id);
    const ours = openTokenizer(await loadVocabulary(english.home, file, network, within));
    const { tokenizer, frame } = parseTokenizer(network, readInt8(readFileSync(file)).tokenizer);
    const { vocab, unk_token_id } = tokenizer.model!;
    expect([...ours.frame.before, ...ours.frame.after]).toEqual(frame);
    expect(vocab.filter((piece: string, token: number) => ours.spelling(token) !== piece)).toEqual([]);

    const random = seeded(33);
    const some = (most: number, part: () => string) => Array.from({ length: random.int(most) }, part).join("");
    function letters() {
      const [from, to] = random.pick(RANGES);
      return some(12, () => String.fromCodePoint(from + random.int(to - from)));
    }
    const piece = () => random.pick<string>(vocab).replace(/^##/, "").replace(/[▁Ġ]/g, " ");
    const parts = [letters, piece, piece, () => random.pick(ODD), () => " "];
    for (let round = 0; round < 2000; round++) {
      const text = some(16, () => random.pick(parts)());
      const ids = tokenizer.encode(text).ids.map((token: number) => (frame.includes(token) ? unk_token_id : token));
      expect({ text, ids: ours.encode(text) }).toEqual({ text, ids });
    }
  }, 600_000);
});

test("a table finds what a Map finds", () => {
  const random = seeded(1);
  const word = () =>
    Array.from({ length: random.int(4) }, () => random.pick(["a", "b", "\0", "é", "😀", "\ud800"])).join("");
  for (let size = 0; size < 100; size++) {
    const strings = Array.from({ length: size }, word);
    const [table, map] = [StringTable.of(strings), new Map(strings.map((text, at) => [text, at]))];
    for (const text of [...strings, word(), word()]) expect(table.get(text)).toBe(map.get(text));
    expect([...strings, ""].map((_, at) => table.at(at))).toEqual([...strings, ""]);
  }
});

describe("a model that was installed without its vocabulary", () => {
  async function installed() {
    const { file, network, within } = await pulled(MINILM);
    const models = join(english.dir, crypto.randomUUID());
    const box = sandbox({}, { BRAIN_MODELS_DIR: models });
    const link = join(models, basename(file));
    mkdirSync(models);
    symlinkSync(file, link);
    const works = async () =>
      expect(openTokenizer(await loadVocabulary(box.home, link, network, within)).encode("Hello world")).toEqual([
        7592, 2088,
      ]);
    return { ...box, models, works, kept: vocabularyFileOf(link) };
  }

  test("gets it once, also from several loads at once, and loses it with the model", async () => {
    await using box = await installed();
    await Promise.all([box.works(), box.works(), box.works()]);
    expect(readdirSync(box.models)).toHaveLength(2);
    const { ino } = statSync(box.kept);
    await box.works();
    expect(statSync(box.kept).ino).toBe(ino);
    await box.run(["models", "rm", MINILM]);
    expect(readdirSync(box.models)).toEqual([]);
  });

  test.each<[string, (file: Buffer) => Uint8Array]>([
    ["empty", (file) => file.subarray(0, 0)],
    ["cut short", (file) => file.subarray(0, 1000)],
    ["changed in one bit", (file) => file.map((byte, at) => (at === 100_000 ? byte ^ 1 : byte))],
  ])("gets it again when it is %s", async (_, damage) => {
    await using box = await installed();
    await box.works();
    const whole = readFileSync(box.kept);
    writeFileSync(box.kept, damage(whole));
    await box.works();
    expect(readFileSync(box.kept).equals(whole)).toBe(true);
  });

  // A folder is in the file's way, since permissions would not stop root.
  test("keeps it in the home when it cannot be written beside the model, and works when it cannot be kept at all", async () => {
    await using box = await installed();
    const inHome = join(box.home, "models", basename(box.kept));
    mkdirSync(box.kept);
    await box.works();
    const { ino } = statSync(inHome);
    await box.works();
    expect(statSync(inHome).ino).toBe(ino);

    await using other = await installed();
    for (const place of [other.kept, join(other.home, "models", basename(other.kept))])
      mkdirSync(place, { recursive: true });
    await other.works();
    expect(readdirSync(other.models)).toHaveLength(2);
  });
});
