/** The Homebrew formula, which lives at `Formula/brain.rb` in the tap. */
import { description, license, version } from "../../package.json";

export type Download = { platform: string; name: string; url: string; sha256: string };

function quoted(text: string): string {
  return JSON.stringify(text).replace(/#(?=[{$@])/g, "\\#");
}

function source({ url, sha256 }: Download): string[] {
  return [`url ${quoted(url)}`, `sha256 "${sha256}"`];
}

function block(name: string, lines: string[]): string[] {
  return [`${name} do`, ...lines.map((line) => `  ${line}`), "end"];
}

/**
 * Tapping loads the formula for every system and processor, and fails where one has no `url`. So one that has no build
 * gets another's address, and a requirement that it cannot meet.
 */
function sourcesFor(system: "darwin" | "linux", downloads: Download[]): string[] {
  const [arm, intel] = ["arm64", "amd64"].map((cpu) =>
    downloads.find(({ platform }) => platform === `${system}-${cpu}`),
  );
  if (arm && intel) return [...block("on_arm", source(arm)), ...block("on_intel", source(intel))];
  const otherSystem = system === "darwin" ? ":linux" : ":macos";
  const needs = arm ? "arch: :arm64" : intel ? "arch: :x86_64" : otherSystem;
  return [...source(arm ?? intel ?? downloads[0]!), `depends_on ${needs}`];
}

export function formula(homepage: string, downloads: Download[]): string {
  const systems = [
    block("on_macos", sourcesFor("darwin", downloads)),
    block("on_linux", sourcesFor("linux", downloads)),
  ];
  return `# Written by scripts/release.
class Brain < Formula
  desc ${quoted(description)}
  homepage ${quoted(homepage)}
  version "${version}"
  license "${license}"

  depends_on "llama.cpp"

  ${systems.map((lines) => lines.join("\n  ")).join("\n\n  ")}

  def install
    bin.install "brain"
    man1.install "brain.1"
    bash_completion.install "completions/brain.bash" => "brain"
    zsh_completion.install "completions/_brain"
    fish_completion.install "completions/brain.fish"
    doc.install "THIRD-PARTY-LICENSES.txt"
  end

  test do
    ENV["BRAIN_HOME"] = (testpath/"home").to_s
    (testpath/"notes").mkpath
    (testpath/"notes/boiler.md").write "The boiler's warranty ends in March.\\n"
    system bin/"brain", "add", testpath/"notes", "--no-embed"
    assert_match "boiler.md", shell_output("#{bin}/brain search warranty")
    assert_match version.to_s, shell_output("#{bin}/brain --version")
  end
end
`;
}
