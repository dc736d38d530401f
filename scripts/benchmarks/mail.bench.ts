/**
 * Made-up mailboxes, indexed by keywords: `mail.bench.ts [NAME…]`, of `append` (20,000 messages), `lists` (100,000) and
 * `gigabyte` (20,000, a tenth of them with a photograph). BRAIN_TEST_BINARY measures another build.
 */
import { appendFileSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { mbox } from "../../test/formats/builders.ts";
import { message, quoting } from "../../test/mail/support.ts";
import { madeUpProse } from "../../test/support/prose.ts";
import { seeded } from "../../test/support/random.ts";
import { BINARY } from "../../test/support/sandbox.ts";
import { printRow, timeProcess } from "./timing.ts";

const [prose, random] = [madeUpProse(1), seeded(1)];

/** Half are replies that quote their whole thread, and each ends in its sender's signature. */
function* madeUpMail(count: number, photoBytes: number): Generator<string> {
  let last = { id: "", body: "", subject: "", to: [] as string[] };
  for (let at = 0; at < count; at++) {
    const [isReply, sender] = [at > 0 && random.int(2) === 0, random.int(200)];
    const own = `${prose(200 + random.int(800)).replace(/(.{68}\S*) /g, "$1\n")}\n\n-- \nPerson ${sender}\n+44 20 7946 ${sender}`;
    last = isReply
      ? { id: `m${at}`, body: `${own}\n\n${quoting(last.body)}`, subject: last.subject, to: [...last.to, last.id] }
      : { id: `m${at}`, body: own, subject: prose(30, " ").trim(), to: [] };
    const photo =
      at % 10 === 0 && photoBytes > 0 && crypto.getRandomValues(Buffer.alloc(photoBytes)).toString("base64");
    const parts = `--b\n\n${last.body}\n--b\nContent-Type: image/jpeg\nContent-Transfer-Encoding: base64\n\n`;
    yield mbox(
      message({
        ...last,
        ...{
          subject: (isReply ? "Re: " : "") + last.subject,
          day: at / 20,
          from: `Person ${sender} <p${sender}@example.com>`,
        },
        ...(photo && {
          headers: "Content-Type: multipart/mixed; boundary=b",
          body: `${parts}${photo.replace(/.{76}/g, "$&\n")}\n--b--`,
        }),
      }),
    );
  }
}

async function measure(name: string, count: number, photoBytes = 0): Promise<void> {
  const place = mkdtempSync(join(tmpdir(), "brain-mail-"));
  const [notes, file] = [join(place, "mail"), join(place, "mail/inbox.mbox")];
  mkdirSync(notes);
  for (const each of madeUpMail(count, photoBytes)) appendFileSync(file, each);
  const env = { HOME: place, BRAIN_HOME: join(place, "home"), BRAIN_OFFLINE: "1", BRAIN_PROVIDER: "extractive" };
  const row = async (work: string, ...args: string[]): Promise<string> => {
    const { ms, cpuMs, megabytes, stdout } = await timeProcess([BINARY, ...args], env);
    printRow(name, work, ...[ms, cpuMs].map((each) => `${(each / 1000).toFixed(2)} s`), `${megabytes.toFixed(0)} MB`);
    return stdout;
  };
  const append = (id: string): void =>
    appendFileSync(file, mbox(message({ id, body: `The ${id} arrives on Friday.` })));
  await row(`add, ${(Bun.file(file).size / 2 ** 20).toFixed(0)} MB`, "add", notes, "--no-embed");
  append("gazebo");
  await row("index, one more message", "index");
  append("trampoline");
  const { hits } = JSON.parse(await row("search, one more and no host", "search", "trampoline", "--json"));
  printRow(name, "that search found it", String(hits.length > 0), "", "");
  await timeProcess([BINARY, "index"], env);
  const commands = [
    "search person",
    "files",
    "files --items -n 20",
    "tags",
    "tasks",
    "status",
    "timeline --since 2024-04",
  ];
  for (const command of name === "lists" ? commands : []) await row(command, ...command.split(" "));
  if (!process.env.BRAIN_BENCH_KEEP) rmSync(place, { recursive: true });
}

const SIZES: Record<string, [count: number, photoBytes?: number]> = {
  append: [20_000],
  lists: [100_000],
  gigabyte: [20_000, 380_000],
};
printRow("Mailbox", "Work", "Time", "Processor time", "Peak memory");
for (const name of Bun.argv.length > 2 ? Bun.argv.slice(2) : Object.keys(SIZES)) await measure(name, ...SIZES[name]!);
