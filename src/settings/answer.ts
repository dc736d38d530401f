import { decimal, integer, text, toggle } from "./setting.ts";

export const answerSettings = {
  "answer.passages": integer(20, 1, 1000, "How many passages `ask` gives the model."),
  "answer.max_tokens": integer(16_384, 16, 1_000_000, "The longest answer, in tokens, hidden reasoning included."),
  "answer.context_tokens": integer(12_000, 200, 2_000_000, "How many tokens of notes the model is shown at most."),
  "answer.rounds": integer(2, 0, 100, "How many rounds of searching and reading the model may add. 0: none."),
  "answer.round_tokens": integer(12_000, 0, 2_000_000, "How many tokens those rounds may add together. 0: none."),
  "answer.research_rounds": integer(12, 0, 100, "The rounds of --research. 0: none."),
  "answer.research_tokens": integer(
    100_000,
    0,
    2_000_000,
    "How many tokens the rounds of --research may add. 0: none.",
  ),
  "answer.refuse_below": decimal(0.3, 0, 1, "A question is not answered when the confidence in its answer is lower."),
  "answer.thin_below": decimal(0.5, 0, 1, "Under this confidence the evidence is said to be thin."),
  "answer.read": toggle(
    true,
    "Let the small local models read the best passages, for `ask` and for an agent's search.",
  ),
  "answer.variety": decimal(0.3, 0, 1, "How much a passage loses for being like one already chosen."),
  "answer.reader": toggle(true, "Have the reader model find the answer in what is quoted, where it is installed."),
  "answer.checker": toggle(true, "Fetch the checker model, and have it read each claim."),
  owner: text("", 'Whose notes these are: who "I" is in a question.'),
  "prompt.system": text("{{rules}}", "The system prompt. {{rules}} stands for brain's own, {{owner}} for the owner."),
  "prompt.user": text(
    "{{sources}}\n\n{{guidance}}\n\n<question>{{question}}</question>",
    "The message that asks. {{guidance}} is the date, the mode and the collections' descriptions.",
  ),
};
