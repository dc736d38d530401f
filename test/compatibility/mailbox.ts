export const MAILBOX = ["The heron nests by the weir.", "The otter was seen on Sunday."]
  .map(
    (body, at) =>
      `From ann@example.com Mon Mar  ${at + 4} 10:00:00 2024\nFrom: ann@example.com\nDate: ${at + 4} Mar 2024 10:00 +0000\nSubject: River ${at + 1}\n\n${body}\n\n`,
  )
  .join("");
