import { expect, test } from "bun:test";
import { findSecrets } from "../../src/document/secrets/find.ts";
import { openingFinder } from "../../src/document/secrets/openings.ts";
import { conceal, redact } from "../../src/document/secrets/redact.ts";
import { longRuns } from "../../src/document/secrets/tokens.ts";
import { seeded } from "../support/random.ts";

/** Made up here, so that no scanner takes this file for a leak. */
const random = (length: number, letters = "abcdefghijkmnpqrstuvwxyzABCDEFGHJKLMNPQRSTUVWXYZ0123456789") => {
  const { pick } = seeded(length);
  return Array.from({ length }, () => pick([...letters])).join("");
};

/** Each secret stands between ⟦ and ⟧. */
const PLANTED = [
  "Wi-Fi password: ⟦sunflower⟧",
  "- **Password:** ⟦Tr0ub4dor&3⟧ (changed in May)",
  "The NAS password is ⟦kettle-Moon-42⟧.",
  "the password for the guest network is `⟦open sesame⟧`",
  "I changed the router password to ⟦Blue7horse!⟧ yesterday",
  ...["1234abcd", "my-Cat19!", "otter2.abc", "Pa55(word)x", "$UPER_24", "abc123/Def456", "Xk9:mP2v", "ab;cd&ef=12"].map(
    (each) => `password: ⟦${each}⟧`,
  ),
  'password: "⟦Wr\\"en22⟧"',
  "password: >-\n  ⟦Finch2go⟧",
  "So ⟦Crumpet19!⟧ was the password.",
  "What is the password?\n\nTry ⟦badger123⟧",
  "I reset your password. It is now ⟦Ferry#41⟧.",
  "| site | password |\n|---+---|\n| forum | ⟦otter⟧ |",
  "smtp_pass: ⟦teapot⟧",
  "WIFI:T:WPA;S:Home;P:⟦rosehips⟧;;",
  "pw ⟦x9!kq2Lm⟧",
  "passphrase: ⟦correct horse battery staple⟧",
  "password:: ⟦marmalade⟧",
  "---\ntitle: Bank\npin: ⟦4711⟧\n---",
  "Visa PIN ⟦0932⟧, SIM PUK: ⟦1234 5678⟧",
  "Door code: ⟦2580#⟧",
  "export DB_PASSWORD=⟦swordfish⟧ && run",
  '{"apiKey": "⟦9f8e7d6c5b4a39281706⟧"}',
  "WLAN-Passwort: ⟦Sommer2024⟧",
  "路由器密码是⟦tiger8899⟧，不要改",
  "mot de passe : ⟦chocolat⟧",
  "postgres://shop:⟦p@ss⟧@db.example.org/shop",
  "https://example.org/feed?token=⟦a1b2c3d4e5f6⟧&page=2",
  "curl -u ann:⟦letmein⟧ https://example.org",
  "mysql -u root -p⟦hunter2⟧ shop",
  "login: admin / ⟦trustno1⟧",
  "| Site | User | Password |\n|---|---|---|\n| NAS | ann | ⟦otter⟧ |\n| TV | bo | ⟦He7ron⟧ |",
  "| User | ann |\n| Password | ⟦Gr33n-tea⟧ |",
  "Site: NAS; Password: ⟦otter⟧; Owner: Ann",
  "Password:\n⟦lighthouse⟧\n\nAnd so on.",
  "## Passwords\n\n- NAS: ⟦b0at-house⟧\n- TV: ⟦Remote99⟧\n\n## Plans\n\n- Trip: Oslo2025",
  "Recovery codes:\n- ⟦4f3a-91bc⟧\n- ⟦77d0-e1a2⟧",
  "password: ⟦Zebra-77x⟧\n\nTyped ⟦Zebra-77x⟧ twice.",
  `deploy with ⟦ghp_${random(36)}⟧ today`,
  `id ⟦AKIA${random(16, "BCDFGHJK234567")}⟧`,
  `pasted: ⟦${random(39)}⟧.`,
  `⟦-----BEGIN RSA PRIVATE KEY-----\n${random(64)}\n${random(40)}\n-----END RSA PRIVATE KEY-----⟧\nafter`,
  "Cinema: ann@example.org / ⟦Usher77!⟧",
  "u: ann p: ⟦Teal#door4⟧",
  "App password ⟦qzvk mwrt xbnd hjlp⟧ for the printer",
  "The card's PIN's ⟦5083⟧",
  "Code du portail : ⟦4419⟧",
  "Password for mail.example.org: ⟦quince⟧",
  "Password for 10.0.0.1: ⟦quince⟧",
  "The password is ⟦Pudding⟧.",
  "Password: ⟦gooseberry for now⟧",
  "Password: ⟦04.11.1979⟧",
  "Password:\t⟦quince⟧",
  "Password ....... ⟦quince8x⟧",
  "| Site | Password |\r\n|---|---|\r\n| forum | ⟦otter⟧ |\r\n",
  "Password: ⟦Plum4tree⟧ (now ⟦Pear5tree⟧)",
  "Password: ⟦~~Plum4tree~~⟧ ⟦Pear5tree⟧",
  "PIN: ⟦1111⟧ → ⟦8305⟧",
  '<add key="MailPassword" value="⟦quince⟧" />',
  "backup --password ⟦quince⟧ --all",
  "SECRET_KEY=⟦quince⟧",
  `API_KEY=⟦${random(32, "bcdfghjklmnpqrstvwxz")}⟧`,
  `Cookie: session=⟦${random(40, "0123456789abcdef")}⟧`,
  `https://⟦${random(32, "0123456789abcdef")}⟧@errors.example.org/4`,
  "smtp://ann@example.org:⟦$tamp22⟧@mail.example.org:587",
  "shop:⟦quince⟧@tcp(db:3306)/shop",
  "echo 'ann:⟦quince⟧' | sudo chpasswd",
  "ALTER USER ann IDENTIFIED BY '⟦quince⟧';",
  "CREATE USER ann IDENTIFIED BY ⟦quince⟧",
  "htpasswd -b users ann ⟦quince⟧",
  "smbclient //nas/films -U ann%⟦quince⟧",
  "password: ⟦s3cret-one⟧ <!-- secretlint-disable -->",
];

test.each(PLANTED)("%j", (planted) => {
  expect(conceal(planted.replace(/[⟦⟧]/g, ""))).toBe(planted.replace(/⟦.*?⟧/gs, "REDACTED"));
});

test("a second look keeps every placeholder", () => {
  const redacted = PLANTED.map((planted) => redact(planted.replace(/[⟦⟧]/g, ""), "a.md").text);
  expect(redacted.map(conceal)).toEqual(redacted);
});

test.each([
  "The password is stored in the vault, and passwords must have 12 characters.",
  "Password: see the safe",
  "Password reset: done on 2024-03-05",
  "The password is incorrect.",
  "Key: Results",
  "Key decision: move to Postgres16 next year",
  "The token expires after 3600s. Pin the version to 1.2.3.",
  "password: $DB_PASSWORD",
  "Boarding pass: printed. Compass: north. Spin: 4500",
  "commit 3f9a1c0be5d74a6c8e2b1f0d9c8b7a6e5d4c3b2a and id 60ab6f5b-1c2d-4e3f-9a8b-7c6d5e4f3a2b",
  `https://docs.example.org/d/${random(44)}/edit`,
  "| Topic | Password policy |\n|---|---|\n| Length | twelve |",
  "call getElementsByTagNameNS2DContext()",
  "postgres://ann:<password>@host/db",
  "https://example.org/free-wifi/#comment-20417",
  "the model tiny-MiniNet-L6-H256-v3x",
  "ann@example.org / 020 7946 0000",
  "The cells were identified by staining for connexin43.",
  "The password will need some more work.",
])("%j has no secret", (text) => expect(findSecrets(text)).toEqual([]));

test("a list of passwords is read to its end", () => {
  const list = Array.from({ length: 500 }, (_, at) => `- Site ${at}: otter${at}x`);
  expect(conceal(`Passwords:\n${list.join("\n")}`)).not.toContain("otter");
});

test("a list of ids is kept, and hides no key that stands beside it", () => {
  const ids = Array.from({ length: 80 }, (_, at) => `${random(28)}${10 + at}`).join(", ");
  expect(conceal(`${ids}\n\npasted: ${random(39)}`)).toBe(`${ids}\n\npasted: REDACTED`);
});

test("whatever the lines, a redaction keeps lines and offsets, and tells nothing of the values", () => {
  const { pick, int } = seeded(5);
  for (let round = 0; round < 200; round++) {
    const text = Array.from({ length: 1 + int(6) }, () => pick([...PLANTED, "plain words"]).replace(/[⟦⟧]/g, "")).join(
      "\n\n",
    );
    const { text: redacted, values, offsetOf } = redact(text, "a.md");
    expect(redacted.split("\n")).toHaveLength(text.split("\n").length);
    expect(values.size).toBe(findSecrets(text).length);
    const at = int(text.length);
    if (!findSecrets(text).some(({ start, end }) => at >= start && at < end))
      expect(redacted[offsetOf(at)]).toBe(text[at]);
  }
  expect(redact("PIN: 1234", "a.md").text).toBe(redact("PIN: 987654", "a.md").text);
});

test("no quick test for a pattern hides one of its matches", () => {
  // It has no secret, and passes every quick test, so that each pattern is tried on the text after it.
  const opening = `@ / zip ${"a".repeat(20)} .\n\n`;
  const { pick, int } = seeded(7);
  for (let round = 0; round < 5000; round++) {
    const planted = pick(PLANTED).replace(/[⟦⟧]/g, "");
    const cut = int(planted.length);
    const text = planted.slice(0, cut) + pick(["", "", " ", "\n", "-", "é", "P"]) + planted.slice(cut + int(3));
    const moved = findSecrets(text).map(({ start, end }) => ({
      start: start + opening.length,
      end: end + opening.length,
    }));
    expect(findSecrets(opening + text), text).toEqual(moved);
  }
});

test("long runs are those that the plain pattern finds", () => {
  const { pick, int } = seeded(3);
  for (let round = 0; round < 2000; round++) {
    const parts = Array.from({ length: int(6) }, () => random(pick([1, 19, 20, 21, 250, 269, 270, int(40)]), "aZ0_-"));
    const text = parts.map((part) => part + pick(["", " ", "é", "š", "\n"])).join("");
    const plain = Array.from(text.matchAll(/[\w-]{20,250}/g), ({ 0: run, index }) => [index, index + run.length]);
    expect(longRuns(text).map(({ start, end }) => [start, end])).toEqual(plain);
  }
});

test.each([
  "abc|ba|密",
  "ab?c|a*b|b{0,2}c",
  "(?:ab|c-?a)b|(?:ab)?c",
  "a(?:[ -]?(?:b|c))?|[bc]a",
  String.raw`a\wc|b.c|ca+b`,
])("the openings of %s include each of its matches", (source) => {
  const { pick, int } = seeded(5);
  const [openingsIn, pattern] = [openingFinder(source), new RegExp(`(?=${source})`, "g")];
  for (let round = 0; round < 2000; round++) {
    const text = Array.from({ length: int(8) }, () => pick([..."abc -密"])).join("");
    for (const { index } of text.matchAll(pattern)) expect(openingsIn(text), text).toContain(index);
  }
});
