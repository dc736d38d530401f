import { integer } from "./setting.ts";

export const answerSettings = {
  "answer.passages": integer(20, 1, 1000, "How many passages `ask` gives the model."),
  "answer.max_tokens": integer(16_384, 16, 1_000_000, "The longest answer, in tokens, hidden reasoning included."),
  "answer.context_tokens": integer(12_000, 200, 2_000_000, "How many tokens of notes the model is shown at most."),
};
