#!/bin/sh
# Installs the release in the given folder as a user would, and has it do its main job on this machine.
set -eu
release=$(cd "$1" && pwd)
examples=$(cd "$(dirname "$0")/../../examples" && pwd)
work=$(mktemp -d)
export BRAIN_HOME="$work/home" BRAIN_PROVIDER=extractive BRAIN_TAKEOVER=0
brain="$work/bin/brain"
trap '"$brain" host stop >/dev/null 2>&1 || true; rm -rf "$work"' EXIT

BRAIN_PREFIX="$work" BRAIN_RELEASE_URL="$release" sh "$release/install.sh"
if [ "$(uname -s)" = Darwin ]; then codesign --verify --strict "$brain"; fi
"$brain" add "$examples"
"$brain" doctor --require index,embedder
"$brain" search --retrieval vector --json "how people sign in" | grep -q session-tokens.md
"$brain" ask --json "What did the team decide about authentication?" | grep -q '"status":"answered"'
echo "The release works on $(uname -sm)."
