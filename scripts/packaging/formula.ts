/** The Homebrew formula, which lives at `Formula/brain.rb` in the tap. */
import { description, license, version } from "../../package.json";

export type Download = { platform: string; name: string; url: string; sha256: string };

const BLOCKS: Record<string, [system: string, processor: string]> = {
  "darwin-arm64": ["on_macos", "on_arm"],
  "linux-amd64": ["on_linux", "on_intel"],
};

function quoted(text: string): string {
  return JSON.stringify(text).replace(/#(?=[{$@])/g, "\\#");
}

function downloadBlock({ platform, url, sha256 }: Download): string {
  const [system, processor] = BLOCKS[platform]!;
  return `  ${system} do
    ${processor} do
      url ${quoted(url)}
      sha256 "${sha256}"
    end
  end`;
}

export function formula(homepage: string, downloads: Download[]): string {
  return `# Written by scripts/release.
class Brain < Formula
  desc ${quoted(description)}
  homepage ${quoted(homepage)}
  version "${version}"
  license "${license}"

  depends_on "llama.cpp"

${downloads.map(downloadBlock).join("\n\n")}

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
