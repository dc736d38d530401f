/** A file that the build embedded in the binary. There is none when brain runs as a package, from its source. */
export function embeddedAsset(name: string): Blob | undefined {
  return Bun.embeddedFiles.find((file) => "name" in file && file.name === `assets/${name}`);
}
