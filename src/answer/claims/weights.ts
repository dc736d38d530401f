/** Written by `scripts/fit claims`. Do not edit. */

export const WITH_WORDS = {
  contradicted: { negation: 2.525, opposite: 1.898, bias: -0.099 },
  unstated: {
    sourceCoverage: -0.592,
    statementCoverage: -2.151,
    jointCoverage: -2.038,
    pairCoverage: -1.299,
    logLength: -0.853,
    logStatements: 0.368,
    logGap: 0.732,
    absentName: 1.966,
    absentCode: 1.908,
    absentEnd: 1.104,
    bias: 0.126,
  },
  thresholds: {
    figure: 0.138,
    absentFigure: 0.5,
    name: 0.132,
    nameInProse: 2,
    absentName: 0.95,
    contradicted: 1.324,
    unstated: 0.953,
  },
};

export const WITH_CHECKER = {
  contradicted: {
    negation: 0.657,
    opposite: 1.06,
    contradiction: 0.525,
    runnersUpContradiction: 0.082,
    logLongLength: -1.589,
    logClauses: -1.935,
    bias: 2.258,
  },
  unstated: {
    sourceCoverage: -0.955,
    statementCoverage: -1.575,
    jointCoverage: -1.343,
    pairCoverage: -0.869,
    logLength: -1.058,
    logStatements: 0.307,
    logGap: 0.468,
    absentName: 1.355,
    absentCode: 1.209,
    absentEnd: 0.625,
    contradiction: 0.074,
    entailment: -0.349,
    runnersUpEntailment: -0.107,
    bias: -0.807,
  },
  thresholds: {
    figure: 0.156,
    absentFigure: 0.5,
    name: 0.132,
    nameInProse: 2,
    absentName: 0.95,
    contradicted: 2.363,
    unstated: 1.005,
  },
};
