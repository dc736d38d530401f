import { listFeedback } from "../history/feedback.ts";
import type { Workspace } from "../store/workspace.ts";

export type FeedbackQuestions = { questions: { question: string; expected: string[] }[]; rejected: string[] };

/**
 * A thumb up says that the cited notes were right, or with none cited that "not found" was. A thumb down does not say
 * which would have been, so those questions are only listed. The latest thumb for a question counts.
 */
export async function feedbackQuestions({ data }: Workspace): Promise<FeedbackQuestions> {
  const latest = [...new Map((await listFeedback(data)).map((each) => [each.question, each])).values()];
  return {
    questions: latest.flatMap(({ thumb, question, cited }) => (thumb === "up" ? { question, expected: cited } : [])),
    rejected: latest.flatMap(({ thumb, question }) => (thumb === "down" ? question : [])),
  };
}
