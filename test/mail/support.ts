import { itemId } from "../../src/formats/item-id.ts";

type Message = {
  id: string;
  body: string;
  subject?: string;
  day?: number;
  from?: string;
  to?: string[];
  headers?: string;
};

/** `to` are the ids of the messages that it answers, nearest last. */
export function message({
  id,
  body,
  subject = id,
  day = 1,
  from = "Pia Holt <pia@example.com>",
  to = [],
  headers,
}: Message) {
  const references = to.map((each) => `<${each}@example.com>`);
  return [
    `From: ${from}`,
    `Date: ${new Date(Date.UTC(2024, 2, day, 10)).toUTCString()}`,
    `Subject: ${subject}`,
    `Message-ID: <${id}@example.com>`,
    ...(to.length > 0 ? [`References: ${references.join("\n ")}`, `In-Reply-To: ${references.at(-1)}`] : []),
    ...(headers ? [headers] : []),
    "",
    `${body}\n`,
  ].join("\n");
}

export const itemOf = (id: string) => itemId(`${id}@example.com`);

export const quoting = (body: string) =>
  `On Fri, 1 Mar 2024 at 10:00, Pia Holt <pia@example.com> wrote:\n${body.replace(/^/gm, "> ")}`;
