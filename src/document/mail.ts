/** What ties a message to the others of its thread. Ids, subjects and signatures are kept as hashes. */

export type MailFacts = {
  /** Of its Message-ID. In a mailbox this is its `item` too. */
  id: string;
  /** The messages that it answers or forwards, nearest last. */
  parents: string[];
  /** Of its subject, without "Re:" and its like. Empty when it has none. */
  subject: string;
  /** Of its sender's address. */
  sender: string;
  /** Its subject has such a prefix. */
  isReply?: true;
  /** Milliseconds since 1970; 0 when it is not known. */
  sent: number;
  /** How many characters at the end of its text are attachments. */
  attached: number;
  /** The signature in its text, which no later message repeats. */
  signature?: string;
  /** The signature that was taken out of its text, since another message has it. */
  omits?: string;
  /** Its text has a quotation whose original is not indexed. */
  hasQuotes?: true;
  /** Those of its marks that only a copy of it has. */
  shared?: string[];
};

/** What a message is looked up by. Each is a label of the kind `mail`. */
export const MAIL_LABEL = {
  is: (id: string): string => `is ${id}`,
  answers: (id: string): string => `answers ${id}`,
  about: (subject: string): string => `about ${subject}`,
  quotes: (subject: string): string => `quotes ${subject}`,
  /** Kept only of a forgotten message, to tell a reply that does not name it. */
  written: (subject: string, sender: string): string => `written ${subject} ${sender}`,
  signed: (signature: string): string => `signed ${signature}`,
  omits: (signature: string): string => `omits ${signature}`,
};

/** The header lines that a message's text opens with. */
export function headOf(text: string): string {
  return text.slice(0, Math.max(0, text.indexOf("\n\n")) || undefined);
}

/** The first of them, which every message has. An invitation's time or an attachment's name comes after. */
export function envelopeOf(text: string): string {
  return /^(?:(?:From|To|Cc|Date|Subject): .*(?:\n|$))*/.exec(text)![0];
}

/** "Pia Holt" of `Pia Holt <pia@example.com>`. A bare address stays. */
export function senderName(sender: string): string {
  return sender.replace(/ ?<.*/, "");
}

/** In lower case. */
export function addressesIn(text: string): string[] {
  return [...new Set(text.toLowerCase().match(/(?<![\w.+-])[\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)+/g))];
}

export function mailLabels({ id, parents, subject, signature, omits, hasQuotes }: MailFacts): string[] {
  return [
    MAIL_LABEL.is(id),
    ...parents.map(MAIL_LABEL.answers),
    ...(subject ? [MAIL_LABEL.about(subject)] : []),
    ...(subject && hasQuotes ? [MAIL_LABEL.quotes(subject)] : []),
    ...(signature ? [MAIL_LABEL.signed(signature)] : []),
    ...(omits ? [MAIL_LABEL.omits(omits)] : []),
  ];
}
