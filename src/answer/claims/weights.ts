/** Written by `scripts/fit claims`. Do not edit. */

export const WITH_WORDS = {
  contradicted: { negation: 2.525, opposite: 1.898, bias: -0.099 },
  unstated: {
    sourceCoverage: -0.594,
    statementCoverage: -2.151,
    jointCoverage: -2.036,
    pairCoverage: -1.296,
    logLength: -0.848,
    logStatements: 0.369,
    logGap: 0.73,
    absentName: 1.965,
    absentCode: 1.908,
    absentEnd: 1.107,
    bias: 0.123,
  },
  thresholds: {
    figure: 0.138,
    absentFigure: 0.5,
    name: 0.132,
    nameInProse: 2,
    absentName: 0.95,
    contradicted: 1.324,
    unstated: 0.952,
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
    sourceCoverage: -0.956,
    statementCoverage: -1.578,
    jointCoverage: -1.34,
    pairCoverage: -0.863,
    logLength: -1.051,
    logStatements: 0.307,
    logGap: 0.467,
    absentName: 1.354,
    absentCode: 1.208,
    absentEnd: 0.627,
    contradiction: 0.075,
    entailment: -0.349,
    runnersUpEntailment: -0.107,
    bias: -0.811,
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
