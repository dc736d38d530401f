export const CONFLICT = { keyword: { words: 8, bias: -4 }, hybrid: {} };
