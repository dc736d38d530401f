/** Written by `scripts/fit claims`. Do not edit. */

export const WITH_WORDS = {
  contradicted: { negation: 2.559, opposite: 1.873, bias: -0.078 },
  unstated: {
    sourceCoverage: -0.968,
    statementCoverage: -2.116,
    jointCoverage: -2.464,
    pairCoverage: -1.194,
    logLength: -0.666,
    logStatements: 0.452,
    logGap: 0.64,
    absentName: 2.133,
    bias: 0.746,
  },
  thresholds: {
    figure: 0.156,
    absentFigure: 0.5,
    name: 0.102,
    nameInProse: 0.723,
    absentName: 0.827,
    contradicted: 1.04,
    unstated: 1.479,
  },
};

export const WITH_CHECKER = {
  contradicted: {
    negation: 0.836,
    opposite: 0.965,
    contradiction: 0.502,
    entailment: -0.025,
    runnersUpContradiction: 0.081,
    runnersUpEntailment: -0.029,
    logLength: -1.106,
    logClauses: -1.841,
    bias: 2.36,
  },
  unstated: {
    sourceCoverage: -1.164,
    statementCoverage: -1.545,
    jointCoverage: -1.596,
    pairCoverage: -0.889,
    logLength: -0.844,
    logStatements: 0.409,
    logGap: 0.304,
    absentName: 1.535,
    contradiction: 0.033,
    entailment: -0.35,
    bias: -0.121,
  },
  thresholds: {
    figure: 0.156,
    absentFigure: 0.5,
    name: 0.102,
    nameInProse: 0.843,
    absentName: 0.841,
    contradicted: 2.091,
    unstated: 1.191,
  },
};
