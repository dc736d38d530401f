/** Written by `scripts/fit claims`. Do not edit. */

export const WITH_WORDS = {
  contradicted: { negation: 2.63, opposite: 1.953, bias: -0.752 },
  unstated: {
    sourceCoverage: -0.209,
    statementCoverage: -2.473,
    jointCoverage: -2.461,
    logLength: -0.386,
    logGap: 0.409,
    absentName: 2.101,
    pairCoverage: -1.666,
    bias: 2.084,
  },
  thresholds: {
    figure: 0.156,
    absentFigure: 0.5,
    name: 0.145,
    absentName: 0.987,
    contradicted: 1.047,
    unstated: 0.823,
  },
};

export const WITH_CHECKER = {
  contradicted: {
    negation: 0.755,
    opposite: 0.613,
    contradiction: 0.489,
    entailment: -0.093,
    logLength: -2.422,
    jointCoverage: 0.81,
    bias: 0.696,
  },
  unstated: {
    sourceCoverage: -0.496,
    statementCoverage: -1.748,
    jointCoverage: -1.567,
    logLength: -0.641,
    logGap: 0.128,
    absentName: 1.51,
    pairCoverage: -1.331,
    contradiction: 0.037,
    entailment: -0.337,
    bias: 1.113,
  },
  thresholds: { figure: 0.156, absentFigure: 0.5, name: 0.145, absentName: 1, contradicted: 0.957, unstated: 1.341 },
};
