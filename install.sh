#!/bin/sh
# Installs brain, or replaces the one that is there. A failure leaves the old one as it was.
#
#   BRAIN_VERSION      the release, such as 1.2.0; default: the latest
#   BRAIN_PREFIX       installs into its bin/; default: /usr/local if that is writable, else ~/.local
#   BRAIN_RELEASE_URL  a folder, on the web or on disk, that holds one release's files
set -eu

# The project's OWNER/NAME on GitHub. It is written only here: scripts/release reads it for the formula.
REPOSITORY=""

say() { printf '%s\n' "$*" >&2; }
fail() { say "brain was not installed: $*" && exit 1; }
has() { command -v "$1" >/dev/null 2>&1; }

platform() {
  system=$(uname -s) machine=$(uname -m)
  # A shell under Rosetta reports an Intel processor.
  if [ "$system" = Darwin ] && [ "$(sysctl -n hw.optional.arm64 2>/dev/null)" = 1 ]; then machine=arm64; fi
  if [ "$system" = Linux ] && ldd --version 2>&1 | grep -qi musl; then
    fail "this Linux uses musl, and brain needs glibc. Use a system such as Debian, Ubuntu or Fedora."
  fi
  case "$system $machine" in
    "Darwin arm64") echo darwin-arm64 ;;
    "Linux x86_64" | "Linux amd64") echo linux-amd64 ;;
    "Linux aarch64" | "Linux arm64") echo linux-arm64 ;;
    *) fail "there is no build for $system on $machine, only for macOS on arm64 and Linux on amd64 or arm64." ;;
  esac
}

release_url() {
  if [ -n "${BRAIN_RELEASE_URL:-}" ]; then
    printf '%s\n' "${BRAIN_RELEASE_URL%/}"
  elif [ -z "$REPOSITORY" ]; then
    fail "this copy of the installer knows no address. Set BRAIN_RELEASE_URL to the folder that holds a release."
  elif [ -n "$version" ]; then
    echo "https://github.com/$REPOSITORY/releases/download/v$version"
  else
    echo "https://github.com/$REPOSITORY/releases/latest/download"
  fi
}

bin_folder() {
  if [ -n "${BRAIN_PREFIX:-}" ]; then
    printf '%s\n' "${BRAIN_PREFIX%/}/bin"
  elif [ -w /usr/local/bin ]; then
    echo /usr/local/bin
  else
    printf '%s\n' "${HOME:?set HOME or BRAIN_PREFIX}/.local/bin"
  fi
}

download() {
  case "$1" in
    http://* | https://*)
      if has curl; then
        curl --fail --silent --show-error --location --retry 2 --speed-limit 1 --speed-time 60 --output "$2" "$1"
      elif has wget; then
        wget -q -T 60 -t 3 -O "$2" "$1"
      else
        fail "it takes curl or wget to download it."
      fi
      ;;
    *) cp "${1#file://}" "$2" ;;
  esac || fail "$1 could not be downloaded in full."
}

verify() {
  expected=$(tr -d '\r' <"$work/checksums.txt" | awk -v name="$1" '$2 == name { print $1 }')
  [ -n "$expected" ] || fail "checksums.txt does not list $1."
  if has sha256sum; then
    actual=$(sha256sum <"$work/$1")
  elif has shasum; then
    actual=$(shasum -a 256 <"$work/$1")
  else
    fail "it takes sha256sum or shasum to check the download."
  fi
  [ "${actual%% *}" = "$expected" ] || fail "$1 does not match its checksum. Try again; it may have been damaged on the way."
}

advise_on_path() {
  found=$(command -v brain || true)
  case ":$PATH:" in
    *":$folder:"* | *":$folder/:"*)
      cmp -s "$found" "$folder/brain" || say "warning: $found comes first on your PATH. Remove it to use the new brain."
      ;;
    *) say "warning: $folder is not on your PATH. Add this to your shell's profile: export PATH=\"$folder:\$PATH\"" ;;
  esac
}

main() {
  version=${BRAIN_VERSION:-latest}
  if [ "$version" = latest ]; then version=""; else version=${version#v}; fi
  archive="brain-$(platform).tar.gz"
  url=$(release_url)
  folder=$(bin_folder)
  [ ! -d "$folder/brain" ] || fail "$folder/brain is a folder."
  # Beside the old binary, so that one rename swaps them, and because /tmp may not allow programs to run.
  work=$(mkdir -p "$folder" && mktemp -d "$folder/.brain-install.XXXXXX") ||
    fail "$folder cannot be written. Set BRAIN_PREFIX to a folder of your own."
  trap 'rm -rf "$work"' EXIT
  trap 'exit 130' HUP INT TERM
  folder=$(CDPATH='' cd "$folder" && pwd)

  say "Downloading $url/$archive"
  download "$url/checksums.txt" "$work/checksums.txt"
  download "$url/$archive" "$work/$archive"
  verify "$archive"
  tar -xzmof "$work/$archive" -C "$work" brain || fail "$archive could not be unpacked. Is the disk full?"
  chmod 755 "$work/brain"
  installed=$("$work/brain" --version) || fail "the downloaded program does not run on this system."
  if [ -n "$version" ] && [ "$installed" != "brain $version" ]; then
    fail "$url holds $installed, not version $version."
  fi
  mv -f "$work/brain" "$folder/brain"

  say "Installed $installed as $folder/brain"
  advise_on_path
  "$folder/brain" doctor </dev/null || say "brain is installed, but doctor found something to fix."
}

# Nothing runs before this closing brace has arrived, so a download that was cut short does nothing.
{ main; }
