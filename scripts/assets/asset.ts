export type Target = "linux-x64" | "linux-arm64" | "darwin-arm64" | "darwin-x64";

/**
 * The default export of each `*.asset.ts` here. It writes its files into `folder`, and the build embeds them in the
 * binary, where `embeddedAsset` finds them by name.
 */
export type AssetWriter = (folder: string, target: Target) => Promise<void>;
