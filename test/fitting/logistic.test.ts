import { expect, test } from "bun:test";
import { fitLogistic } from "../../scripts/fitting/logistic.ts";
import { sigmoid, weightedSum } from "../../src/vectors/linear.ts";
import { seeded } from "../support/random.ts";

test("the fit recovers the weights that made the data", () => {
  const random = seeded(3);
  const unit = () => random.int(10_000) / 10_000;
  const truth = { a: 3, b: -2, idle: 0, bias: 0.5 };
  const examples = Array.from({ length: 8000 }, () => {
    const features = { a: unit(), b: unit(), idle: unit() };
    return { features, label: unit() < sigmoid(weightedSum(truth, features)) };
  });
  const fitted = fitLogistic(examples, ["a", "b", "idle"], 1e-6);
  for (const [name, value] of Object.entries(truth)) expect(Math.abs(fitted[name] - value)).toBeLessThan(0.3);
});
