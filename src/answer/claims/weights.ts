/** Written by `scripts/fit claims`. Do not edit. */

export const WITH_WORDS = {
  contradicted: { negation: 2.63, opposite: 1.953, bias: -0.752 },
  unstated: {
    sourceCoverage: -0.803,
    statementCoverage: -2.428,
    jointCoverage: -2.456,
    pairCoverage: -1.262,
    logLength: -0.576,
    logStatements: 0.401,
    logGap: 0.556,
    absentName: 2.098,
    bias: 0.957,
  },
  thresholds: { figure: 0.14, absentFigure: 0.5, name: 0.145, absentName: 0.827, contradicted: 0.24, unstated: 1.423 },
};

export const WITH_CHECKER = {
  contradicted: {
    negation: 0.974,
    opposite: 0.912,
    contradiction: 0.494,
    entailment: -0.038,
    runnersUpContradiction: 0.099,
    runnersUpEntailment: -0.023,
    logLength: -1.223,
    logClauses: -1.881,
    bias: 1.789,
  },
  unstated: {
    sourceCoverage: -1.068,
    statementCoverage: -1.592,
    jointCoverage: -1.618,
    pairCoverage: -1.036,
    logLength: -0.797,
    logStatements: 0.407,
    logGap: 0.322,
    absentName: 1.474,
    contradiction: 0.052,
    entailment: -0.324,
    bias: 0.017,
  },
  thresholds: { figure: 0.156, absentFigure: 0.5, name: 0.145, absentName: 0.95, contradicted: 1.232, unstated: 1.428 },
};
