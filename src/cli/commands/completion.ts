import { defineCommand } from "../command.ts";
import { expectWords, subcommandOf } from "../subcommands.ts";
import { oneLine } from "../text.ts";

const SHELLS = {
  bash: 'Add to ~/.bashrc: eval "$(brain completion bash)"',
  zsh: "Add to ~/.zshrc, after compinit: source <(brain completion zsh)",
  fish: "Save as ~/.config/fish/completions/brain.fish.",
};

// Each script asks brain itself, so it never falls behind the commands or the collections.
const SCRIPTS: Record<keyof typeof SHELLS, string> = {
  bash: `_brain() {
  local value about
  COMPREPLY=()
  while IFS=$'\\t' read -r value about; do
    [ -n "$value" ] && COMPREPLY+=("$(printf '%q' "$value")")
  done <<< "$(brain completion --next -- "\${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null)"
  return 0
}
complete -o default -F _brain brain`,
  zsh: `#compdef brain
_brain() {
  local value about
  local -a found
  brain completion --next -- "\${(@Q)words[2,CURRENT]}" 2>/dev/null | while IFS=$'\\t' read -r value about; do
    found+=("\${value//:/\\\\:}\${about:+:$about}")
  done
  if (( $#found )); then _describe brain found; else _files; fi
}
if [ "$funcstack[1]" = _brain ]; then _brain "$@"; else compdef _brain brain; fi`,
  fish: `function __brain_next
  set -l before (commandline -opc)
  set -l typed (commandline -ct)
  brain completion --next -- $before[2..] "$typed" 2>/dev/null | string match -r '.+'
  or __fish_complete_path "$typed"
end
complete -c brain -f -a '(__brain_next)'`,
};

export default defineCommand({
  area: "Set-up",
  summary: "Print a shell's script for Tab completion.",
  usage: ["bash|zsh|fish"],
  subcommands: SHELLS,
  flags: {
    next: { type: "boolean", about: "List what may complete the last of the words after --. The scripts use it." },
  },
  examples: ['eval "$(brain completion bash)"', "brain completion fish > ~/.config/fish/completions/brain.fish"],
  async run(words, { next }, context) {
    if (next) {
      const candidates = await (await import("../complete.ts")).complete(words, context);
      const lines = candidates.map(({ value, about }) => `${oneLine(value)}\t${oneLine(about)}`);
      return context.report({ candidates }, () => lines.join("\n"));
    }
    const shell = subcommandOf(...expectWords(words, "The shell's name"), SHELLS);
    context.report({ shell, script: SCRIPTS[shell] }, ({ script }) => script);
  },
});
