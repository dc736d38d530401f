import { z } from "zod";

export const pageQuery = z.strictObject({
  limit: z.coerce.number().int().min(1).max(500).default(50),
  after: z
    .string()
    .regex(/^[^\0]{0,500}$/, "Expected the `next` of a page")
    .optional()
    .describe("The `next` of the page before."),
});

export const nextField = { next: z.string().nullable().describe("The `after` of the next page; null on the last.") };

/** `found` contains one more than the page when another page follows. */
export function pageOf<T>(found: T[], limit: number, cursor: (last: T) => string): { items: T[]; next: string | null } {
  return { items: found.slice(0, limit), next: found.length > limit ? cursor(found[limit - 1]!) : null };
}
