/** The part of node-llama-cpp's native module that brain uses. `scripts/check` checks it against the package's own types. */

export interface AddonModel {
  init(): Promise<boolean>;
  dispose(): Promise<void>;
  tokenize(text: string, special: boolean): Uint32Array;
  detokenize(tokens: Uint32Array): string;
  getVocabularyType(): number;
  getTokenString(token: number): string;
  isEogToken(token: number): boolean;
  tokenBos(): number;
  tokenEos(): number;
  sepToken(): number;
  shouldPrependBosToken(): boolean;
  shouldAppendEosToken(): boolean;
}

export interface AddonSampler {
  applyConfig(config: {
    temperature?: number;
    topK?: number;
    topP?: number;
    seed?: number;
    grammarEvaluationState?: unknown;
  }): void;
  dispose(): void;
}

export interface AddonContext {
  init(): Promise<boolean>;
  dispose(): Promise<void>;
  setThreads(threads: number): void;
  initBatch(size: number): void;
  /** Returns where in the batch the wanted outputs will be. */
  addToBatch(sequence: number, position: number, tokens: Uint32Array, wanted: Uint32Array): Uint32Array;
  decodeBatch(): Promise<void>;
  getEmbedding(tokenCount: number): Float64Array;
  /** -1 when no token can follow. */
  sampleToken(output: number, sampler: AddonSampler): Promise<number>;
  disposeSequence(sequence: number): void;
  removeTokenCellsFromSequence(sequence: number, from: number, to: number): boolean;
}

export type ContextOptions = {
  contextSize?: number;
  batchSize: number;
  threads: number;
  flashAttention?: boolean | "auto";
  embeddings?: boolean;
  ranking?: boolean;
};

export type ModelOptions = {
  useMmap: boolean;
  gpuLayers: number;
  overridesList?: [key: string, value: bigint, kind: 0][];
};

export interface AddonFunctions {
  init(): Promise<void>;
  loadBackends(folder: string): void;
  setLogger(logger: (level: number, message: string) => void): void;
  setLoggerLogLevel(level: number): void;
  setEnv(name: string, value: string): boolean;
  getGpuType(): string | false | undefined;
  getMathCores(): number;
  AddonJinjaRenderer: new (template: string) => { render(variables: Record<string, unknown>): string };
}

export interface Addon extends AddonFunctions {
  AddonModel: new (path: string, options: ModelOptions & { addonExports: Addon }) => AddonModel;
  AddonContext: new (model: AddonModel, options: ContextOptions) => AddonContext;
  AddonSampler: new (model: AddonModel) => AddonSampler;
  AddonGrammar: new (rules: string, options: { addonExports: Addon }) => object;
  AddonGrammarEvaluationState: new (model: AddonModel, grammar: object) => unknown;
}
