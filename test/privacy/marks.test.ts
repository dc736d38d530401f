import { Database } from "bun:sqlite";
import { describe, expect, test } from "bun:test";
import { isPrivateNote } from "../../src/privacy/coverage.ts";
import { marksOf } from "../../src/privacy/marks.ts";
import { openNotes } from "../../src/privacy/open-notes.ts";
import { docx, mail, mbox, paragraph, pdf, zip } from "../formats/builders.ts";
import { seeded } from "../support/random.ts";
import type { Files } from "../support/sandbox.ts";
import { eachStore } from "../support/stores.ts";
import { vault } from "./support.ts";

const stores = eachStore();
const DATE = "Mon, 1 Jan 2024 09:00:00 +0000";
const letter = (subject: string, text = "Blood test.", header = "") => header + mail(subject, DATE, text);
const chat = (text: string) =>
  JSON.stringify([{ uuid: "1", name: "Results", chat_messages: [{ sender: "human", text }] }]);
const numbered = (name: string, texts: string[]) =>
  Object.fromEntries(texts.map((text, at) => [`${at}-${name}`, text]));
const keywords = (value: string) =>
  zip({
    "word/document.xml": `<w:document><w:body>${paragraph("Blood test.")}</w:body></w:document>`,
    "docProps/core.xml": `<cp:coreProperties><cp:keywords>${value}</cp:keywords></cp:coreProperties>`,
  });

const MARKED_TEXTS = [
  ...["**#private**", "(#private)", "==#private==", "|#private|", "#health,#private", "医生，#private"],
  ...["_#private_", "[#private]", "「#private」", "医生#private记录", "＃private", "#health#private", "\\#private"],
  ...["Done.#private", "#private--really", "#**private**", "#status/private", "#pri\u200bvate", "<b>#private</b>"],
  "| a | b |\n|---|---|\n|x|#private|",
  "```sh\nls\n\nResults #private",
  "```sh\nls\n\nResults #private\n\n```py\nx = 1\n```",
  "```\nls\n\nResults #private\n\n```\nx = 1\n```",
  "It`s #private and that`s that",
  "See https://example.org/a,#private",
  ...["private: true\nBlood test.", "# Results\n\n**Private:** yes", "<!-- private: true -->", "private = true"],
  ...["Tags: health, private", "tags:\n- health\n- private", "---\nvisibility: private\n---\nBlood test."],
];
const UNMARKED_TEXTS = [
  ...["[Private](#private)", "https://example.org/docs#private", "[[Note#private]]", "#private-equity", "# private"],
  ...["Write `#private` to hide it.", "```js\nclass A {\n  #private = 1;\n}\n```", "````\n```\n#private\n```\n````"],
  ...["private: false", "Private: one room with a view", "Keywords: private equity", "Tags: private equity, banks"],
];

const MARKED: Files = {
  ...numbered("a.md", MARKED_TEXTS),
  ...numbered("a.txt", MARKED_TEXTS),
  "claude.json": chat("My results came back. #private"),
  "whatsapp.txt": "[01/02/2024, 09:00] Ada: results are in (#private)",
  "telegram.json": JSON.stringify({ messages: [{ from: "Ada", text: "Results\n#private" }] }),
  "keep.json": JSON.stringify({ textContent: "Results", labels: [{ name: "Private" }] }),
  ...numbered("a.eml", [
    ...["Results #private", "Re: [Private] results", "=?utf-8?Q?Results_=23private?="].map((each) => letter(each)),
    letter("Results", "They are in. #private\nAda"),
    ...[
      'X-Gmail-Labels: Inbox,"Private/Health"\n',
      "X-Gmail-Labels: =?UTF-8?Q?Ge=C3=B6ffnet,Private?=\n",
      "Sensitivity: Private\n",
    ].map((header) => letter("Results", "In.", header)),
    mail("Results", DATE, "Attached.", { "a.md": "---\ntags: [private]\n---\nBlood test." }),
  ]),
  "label.mbox": mbox(letter("Results", "In.", "X-Gmail-Labels: Inbox,Private\n")),
  "fences.mbox": mbox(letter("A", "```\nResults #private\n```")),
  "table.csv": "day,note\n2024-01-01,#private\n",
  "line.docx": docx(paragraph("Blood test. #private")),
  "header.docx": docx(paragraph("Blood test."), { header: paragraph("#private") }),
  "keywords.docx": keywords("health; private"),
  "head.pdf": pdf(
    ["Blood", "Test", "Results"].map((word) => [
      ["#private", 72, 770],
      [word, 72, 400],
    ]),
  ),
  "keywords.odt": zip({
    "content.xml": "<office:body><office:text><text:p>Blood test.</text:p></office:text></office:body>",
    "meta.xml": "<office:meta><meta:keyword>Private</meta:keyword></office:meta>",
  }),
  "comment.html": "<!-- private: true --><p>Blood test.</p>",
  "footer.html": "<main><p>Blood test, and what came of it.</p></main><footer>#private</footer>",
  "comment.tex": "% #private\nBlood test.",
  "comment.adoc": "// #private\nBlood test.",
  "comment.py": "# #private\nx = 1",
};
const UNMARKED: Files = {
  ...numbered("b.md", UNMARKED_TEXTS),
  "code.json": chat("Why?\n```js\nthis.#private = 1\n```"),
  "package.json": '{\n  "private": true\n}',
  "class.ts": "class A {\n  #private = 1;\n  options = {\n    private: true,\n  };\n}",
  "b.eml": letter("Private lessons", "Tea.", "X-Gmail-Labels: Inbox,Private equity\nSensitivity: Normal\n"),
  "b.docx": keywords("private equity"),
};

const csv = (header: string) => `${header}\n${header.replace(/[^,;\t]+/g, "tea")}\n`;
const twice = (record: (name: string) => string) => ["bank", "shop"].map(record).join("\n");
const EXPORTS: Files = {
  "chrome.csv": csv("name,url,username,password,note"),
  "firefox.csv": csv('"url","username","password","httpRealm","formActionOrigin","guid"'),
  "safari.csv": csv("Title,URL,Username,Password,Notes,OTPAuth"),
  "bitwarden.csv": csv("folder,favorite,type,name,notes,fields,login_uri,login_username,login_password,login_totp"),
  "keepass.csv": csv('"Account","Login Name","Password","Web Site","Comments"'),
  "roboform.csv": csv("Name,Url,Login,Pwd,Note,Folder"),
  "german.csv": csv("Titel;Benutzername;Kennwort;Webseite"),
  "cards.csv": csv("type,account_name,cc_number,code,expiration_month"),
  "keeper.csv": twice((name) => `Home,${name},ada,Xy7!${name.length}kq,https://${name}.example,,`),
  "zoho.csv": `Secret Name,Secret URL,Notes\n${twice((name) => `${name},https://${name}.example,,ada,Xy7!kq`)}`,
  "safe.txt": csv("Group/Title\tUsername\tPassword\tURL"),
  "kaspersky.txt": `Websites\n\n${twice((name) => `Website URL: ${name}.example\nLogin: ada\nPassword: tea\n\n---\n`)}`,
  "codes.txt": twice((name) => `otpauth://totp/${name}?secret=AAAA`),
  "keychain.txt": 'keychain: "login.keychain"\nversion: 256\nclass: "genp"\ndata:\n"tea"',
  "bitwarden.json": JSON.stringify({ items: [{ login: { uris: [{ uri: "a.example" }], password: "tea" } }] }),
  "enpass.json": JSON.stringify({ items: [{ fields: ["url", "password"].map((type) => ({ type, value: "tea" })) }] }),
  "keepass.xml": `<?xml version="1.0"?><KeePassFile>${["Password", "URL"].map((key) => `<String><Key>${key}</Key><Value>tea</Value></String>`).join("")}</KeePassFile>`,
  "keepassx.xml": "<database><entry><password>tea</password><url>a.example</url></entry></database>",
  "keepass.html": `<table><tr><th>Title<th>Password<th>URL${twice((name) => `<tr><td>${name}<td>tea<td>${name}.example`)}</table>`,
  "attached.eml": mail("Logins", DATE, "Attached.", { "logins.csv": csv("name,url,username,password") }),
};
/** These are sent, with their secrets redacted. */
const NO_EXPORTS: Files = {
  "env.txt": ["DB", "SMTP"].map((name) => `${name}_URL=a.example\n${name}_USER=ada\n${name}_PASSWORD=tea`).join("\n"),
  "router.txt": "URL: router.example\nUser: admin\nPassword: tea\n",
  "logins.md": "| Site | User | Password |\n|---|---|---|\n| a.example | ada | tea |",
  "devices.csv": csv("device,room,password"),
  "videos.csv": twice((name) => `${name},dQw4${name},https://video.example/dQw4${name}`),
  "orders.csv": `shop,order,link\n${twice((name) => `${name},Ab3${name},https://shop.example/`)}`,
  "schema.json": JSON.stringify({ url: "a.example", required: ["password"], password: { type: "string" } }),
};

describe.each(stores)("on $name", ({ env }) => {
  test.each([
    ["a mark counts wherever it stands, and talk of one does not", MARKED, UNMARKED],
    ["an export of passwords is private, and a note with a password is not", EXPORTS, NO_EXPORTS],
  ])("%s", async (_name, hidden, shown) => {
    const files = { ...hidden, ...shown };
    await using notes = await vault(files, { env: await env() });
    await notes.service.sources.add(notes.box.notes, { embed: false, mask: ["*"] });
    expect((await notes.service.reading.files({})).files).toHaveLength(Object.keys(files).length);
    expect((await notes.served()).sort()).toEqual(Object.keys(shown).sort());
  });
});

test("what an earlier version indexed without its mark is not sent before it is read again", async () => {
  await using notes = await vault({
    "a.eml": letter("Results", "In.", "Sensitivity: Private\n"),
    "a.csv": csv("url,username,password"),
    "a.md": "Tea.",
  });
  using index = new Database(notes.service.config.paths.index);
  index.run("UPDATE documents SET private = 0, recipe = '1.x'");
  const names = ["a.eml", "a.csv", "a.md"].map((path) => ({ collection: "notes", path }));
  expect([...(await openNotes(notes.service.workspace, names)).keys()]).toEqual(["notes/a.md"]);
});

const RULES = { tags: ["private"], paths: [], collections: [] };

test("a tag counts between any punctuation, after any code", () => {
  const random = seeded(27);
  const signs = [...`*_=~|,.;:!?"'()[]{}<>，。、：（）「」«»—…🙂 \n`];
  const before = ["", "Tea.", "```\ncode\n```", "```\ncode", "~~~js\ncode", "`code`", "a ` b", "https://a.example/b#c"];
  const some = () => Array.from({ length: random.pick([0, 1, 2, 3]) }, () => random.pick(signs)).join("");
  for (let round = 0; round < 3000; round++) {
    const text = `${random.pick(before)}\n${some()}#private${some()} tea`;
    const path = `a.${random.pick(["md", "txt", "org", "eml", "docx", "csv", "json"])}`;
    // That is how a link to a heading begins.
    if (!text.includes("]("))
      expect([path, text, isPrivateNote(RULES, marksOf(path, text))]).toEqual([path, text, true]);
  }
});

test("no quick test for a mark hides one", () => {
  // It passes every quick test, so that each pattern is tried on the text after it.
  const opening = "\u00a0 #opening\n\n";
  const pieces = "#|＃|[[|]]|private|pri\u00advate|tags|:|::|true|---\n|\n|\t|\u2003| |é|“|`".split("|");
  const { pick, int } = seeded(7);
  for (let round = 0; round < 5000; round++) {
    const text = Array.from({ length: 1 + int(9) }, () => pick(pieces)).join("");
    const { marks, ...rest } = marksOf("a.md", opening + text);
    expect(marksOf("a.md", text), text).toEqual({ ...rest, marks: marks!.filter((mark) => mark !== "opening") });
  }
});
