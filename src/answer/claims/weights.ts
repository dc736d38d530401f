/** Written by `scripts/fit claims`. Do not edit. */

export const WITH_WORDS = {
  contradicted: { negation: 2.506, opposite: 1.884, bias: -0.084 },
  unstated: {
    sourceCoverage: -0.943,
    statementCoverage: -2.196,
    jointCoverage: -2.483,
    pairCoverage: -1.175,
    logLength: -0.71,
    logStatements: 0.469,
    logGap: 0.673,
    absentName: 2.164,
    bias: 0.683,
  },
  thresholds: {
    figure: 0.138,
    absentFigure: 0.5,
    name: 0.132,
    nameInProse: 0.723,
    absentName: 0.783,
    contradicted: 1.63,
    unstated: 1.465,
  },
};

export const WITH_CHECKER = {
  contradicted: {
    negation: 0.638,
    opposite: 0.957,
    contradiction: 0.5,
    entailment: -0.022,
    runnersUpContradiction: 0.086,
    runnersUpEntailment: -0.029,
    logLength: -1.199,
    logClauses: -1.792,
    bias: 2.373,
  },
  unstated: {
    sourceCoverage: -1.157,
    statementCoverage: -1.654,
    jointCoverage: -1.601,
    pairCoverage: -0.821,
    logLength: -0.894,
    logStatements: 0.425,
    logGap: 0.303,
    absentName: 1.568,
    contradiction: 0.031,
    entailment: -0.369,
    bias: -0.213,
  },
  thresholds: {
    figure: 0.156,
    absentFigure: 0.5,
    name: 0.132,
    nameInProse: 0.843,
    absentName: 0.841,
    contradicted: 2.058,
    unstated: 1.206,
  },
};
