/** What ties a message to the others of its thread. Ids, subjects and signatures are kept as hashes. */

export type MailFacts = {
  /** Of its Message-ID. In a mailbox this is its `item` too. */
  id: string;
  /** The messages that it answers or forwards, nearest last. */
  parents: string[];
  /** Of its subject, without "Re:" and its like. Empty when it has none. */
  subject: string;
  /** Its subject has such a prefix. */
  isReply?: true;
  /** Milliseconds since 1970; 0 when it is not known. */
  sent: number;
  /** How many characters at the end of its text are attachments. */
  attached: number;
  /** The signature in its text, which no later message repeats. */
  signature?: string;
  /** Its text has a quotation whose original is not indexed. */
  hasQuotes?: true;
};

/** What a message is looked up by. Each is a label of the kind `mail`. */
export const MAIL_LABEL = {
  is: (id: string): string => `is ${id}`,
  answers: (id: string): string => `answers ${id}`,
  about: (subject: string): string => `about ${subject}`,
  quotes: (subject: string): string => `quotes ${subject}`,
  signed: (signature: string): string => `signed ${signature}`,
};

export function mailLabels({ id, parents, subject, signature, hasQuotes }: MailFacts): string[] {
  return [
    MAIL_LABEL.is(id),
    ...parents.map(MAIL_LABEL.answers),
    ...(subject ? [MAIL_LABEL.about(subject)] : []),
    ...(subject && hasQuotes ? [MAIL_LABEL.quotes(subject)] : []),
    ...(signature ? [MAIL_LABEL.signed(signature)] : []),
  ];
}
