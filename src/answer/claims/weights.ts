/** Written by `scripts/fit claims`. Do not edit. */

export const WITH_WORDS = {
  contradicted: { negation: 2.559, opposite: 1.873, bias: -0.078 },
  unstated: {
    sourceCoverage: -0.953,
    statementCoverage: -2.118,
    jointCoverage: -2.475,
    pairCoverage: -1.175,
    logLength: -0.663,
    logStatements: 0.444,
    logGap: 0.653,
    absentName: 2.11,
    bias: 0.746,
  },
  thresholds: {
    figure: 0.156,
    absentFigure: 0.5,
    name: 0.16,
    nameInProse: 0.723,
    absentName: 0.827,
    contradicted: 1.04,
    unstated: 1.467,
  },
};

export const WITH_CHECKER = {
  contradicted: {
    negation: 0.89,
    opposite: 0.928,
    contradiction: 0.502,
    entailment: -0.016,
    runnersUpContradiction: 0.087,
    runnersUpEntailment: -0.029,
    logLength: -1.143,
    logClauses: -1.808,
    bias: 2.402,
  },
  unstated: {
    sourceCoverage: -1.1,
    statementCoverage: -1.585,
    jointCoverage: -1.587,
    pairCoverage: -0.92,
    logLength: -0.815,
    logStatements: 0.407,
    logGap: 0.344,
    absentName: 1.509,
    contradiction: 0.041,
    entailment: -0.337,
    bias: -0.118,
  },
  thresholds: {
    figure: 0.156,
    absentFigure: 0.5,
    name: 0.16,
    nameInProse: 0.843,
    absentName: 0.841,
    contradicted: 1.898,
    unstated: 1.188,
  },
};
