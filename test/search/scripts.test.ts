import { afterAll, expect, test } from "bun:test";
import { matchedRanges } from "../../src/search/query/highlight.ts";
import { library, OTHER_NOTES } from "../support/library.ts";

/** A note, the queries that find it alone, and what is marked in it for the first of them. */
const CASES: [string, string[], string][] = [
  ["圖書館週末不開門。", ["图书馆", "圖書館", '"周末"'], "圖書館"],
  ["护照放在抽屉里。", ["護照", "抽屜裡", "抽屜裏"], "护照"],
  ["ミカンとたまねぎを買う。", ["みかん", "タマネギ", "ﾐｶﾝ"], "ミカン"],
  ["駅前の喫茶\n店で待つ。", ['"喫茶店"'], "喫茶\n店"],
  ["> 春の展覧\r\n> 会は延期。", ['"展覧会"'], "展覧\r\n> 会"],
  ["شماره پرونده ۹۸۳۱ است", ["9831", "٩٨٣١"], "۹۸۳۱"],
  ["कमरा ५६२७ खाली", ["5627"], "५६२७"],
  ["کلید زیر گلدان", ["كليد"], "کلید"],
  ["فردا می\u200cنویسم", ["مینویسم", "می نویسم"], "می\u200cنویسم"],
  ["שילמנו ולחשבונית אין תאריך", ["חשבונית", "החשבונית", "בחשבונית"], "ולחשבונית"],
  ["Worth it 👍🏽 twice", ["👍", "👍🏿", '"👍"', "the 👍"], "👍🏽"],
  ["Loved❤️it", ["❤"], "❤️"],
  ["Trip 🇯🇵🇰🇷", ["🇰🇷"], "🇰🇷"],
  ["Pay to GB29 NWBK 6016 1331 9268 19 soon", ["gb29nwbk60161331926819"], "GB29 NWBK 6016 1331 9268 19"],
  ["Account NL91ABNA0417164300", ["NL91 ABNA 0417 1643 00", '"NL91 ABNA 0417 1643 00"'], "NL91ABNA0417164300"],
  ["Ring (555) 867-5309.", ["5558675309", "555.867.5309", "555 867 5309"], "555) 867-5309"],
  ["Appeler le 06 12 34 56 78", ["0612345678", "06.12.34.56.78"], "06 12 34 56 78"],
  ["Kaufpreis 1.275.400,50 €", ["1275400", "1,275,400", "1\u202f275\u202f400", "1'275'400", "12,75,400"], "1.275.400"],
  ["Raised 48,250 so far", ["48 250", "48.250"], "48,250"],
];

const brain = await library({
  ...OTHER_NOTES,
  ...Object.fromEntries(CASES.map(([text], at) => [`${String.fromCharCode(97 + at)}.md`, text])),
});
afterAll(() => brain[Symbol.asyncDispose]());

test.each(CASES)("%p is found by %j", async (text, queries, marked) => {
  for (const query of queries) {
    const { hits } = await brain.search(query);
    expect([query, hits[0]?.text, hits[0]!.score > 0.3]).toEqual([query, text.replace("\r", ""), true]);
  }
  expect(matchedRanges(text, queries[0]!).map((range) => text.slice(...range))).toEqual([marked]);
});

test("an emoji that no note has takes nothing from a query, and one can be excluded", async () => {
  const score = async (query: string) => (await brain.search(query)).hits[0]!.score;
  expect(await score("slugs 🐌")).toBe(await score("slugs"));
  expect(await brain.paths("twice -👍")).toEqual([]);
});
