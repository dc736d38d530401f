# Sourced by the other scripts: moves to the repository, puts the pinned Bun on the PATH and installs the packages.
# shellcheck shell=bash
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

BUN_VERSION=1.5.0
BUN_DIR="$PWD/.cache/bun-$BUN_VERSION"

fetch_bun() {
  local platform sum work
  case "$(uname -sm)" in
    "Linux x86_64") platform=linux-x64 sum=ad27ca7de655a39872dbc6827bb41cd1bdc321eeeacb6d84861d28908784f7b6 ;;
    "Linux aarch64") platform=linux-aarch64 sum=ede5afe3192cab3d7cfcb808735136e214ee831e062695aeabec5c056aed9a28 ;;
    "Darwin arm64") platform=darwin-aarch64 sum=e3d35bfaf0357970b42e86afecd4d7fce02a9be7e3b3434de5de71fec75f2f9e ;;
    "Darwin x86_64") platform=darwin-x64 sum=0e6cc1a5b78e5b49bf6a05ff357fe5e68558db6c69880271d33959039bc7c30d ;;
    *) echo "Bun $BUN_VERSION has no build for $(uname -sm)." >&2 && return 1 ;;
  esac
  echo "Fetching Bun $BUN_VERSION" >&2
  mkdir -p .cache
  work=$(mktemp -d .cache/fetch.XXXXXX)
  if command -v npm >/dev/null; then
    (cd "$work" && npm pack --silent "@oven/bun-$platform@$BUN_VERSION" >/dev/null && tar xzf ./*.tgz)
    if [ "$({ sha256sum "$work"/*.tgz 2>/dev/null || shasum -a 256 "$work"/*.tgz; } | cut -d' ' -f1)" != "$sum" ]; then
      echo "The downloaded Bun does not match its pinned checksum." >&2 && return 1
    fi
    mv "$work/package/bin" "$BUN_DIR"
  else
    curl -fsSL -o "$work/bun.zip" "https://github.com/oven-sh/bun/releases/download/bun-v$BUN_VERSION/bun-$platform.zip"
    unzip -q "$work/bun.zip" -d "$work"
    mv "$work/bun-$platform" "$BUN_DIR"
  fi
  rm -rf "$work"
}

if [ "$(bun --version 2>/dev/null || true)" != "$BUN_VERSION" ]; then
  [ -x "$BUN_DIR/bun" ] || fetch_bun
  export PATH="$BUN_DIR:$PATH"
fi
bun install --frozen-lockfile --silent >&2
