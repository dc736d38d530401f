# Installs the outside programs that tests run against. Where one cannot be installed, its tests skip and say so.
# shellcheck shell=bash

DEBIAN_PACKAGES=(chromium espeak-ng faketime fish groff-base pgbouncer poppler-utils ruby shellcheck strace tesseract-ocr zsh)
[ "$(uname -m)" != x86_64 ] || DEBIAN_PACKAGES+=(qemu-user libstdc++6-arm64-cross)
# Readable by all, since the tests run Postgres as a user who is not root.
TOOLS=${BRAIN_CI_TOOLS:-/tmp/brain-ci-tools}

install_debian_packages() {
  command -v apt-get >/dev/null || return 0
  dpkg -s "${DEBIAN_PACKAGES[@]}" >/dev/null 2>&1 && return 0
  local as_root=(env DEBIAN_FRONTEND=noninteractive)
  [ "$(id -u)" -eq 0 ] || as_root=(sudo -n "${as_root[@]}")
  "${as_root[@]}" apt-get update -qq &&
    "${as_root[@]}" apt-get install -y -qq --no-install-recommends "${DEBIAN_PACKAGES[@]}" >/dev/null
}

# conda_program NAME PROGRAM PACKAGE…
conda_program() {
  [ -x "$TOOLS/$1/bin/$2" ] || micromamba create -y -q -p "$TOOLS/$1" -c conda-forge "${@:3}" >/dev/null
}

install_programs() {
  install_debian_packages || return 1
  if ! command -v micromamba >/dev/null; then
    echo "No micromamba: the tests on llama-server, Postgres, SQLite 3.39 and actionlint will skip."
    return 0
  fi
  conda_program llama llama-server 'llama.cpp=*=cpu*' &&
    conda_program postgres initdb postgresql pgvector &&
    conda_program sqlite sqlite3 sqlite=3.39.4 &&
    conda_program actionlint actionlint actionlint || return 1
  # Named, not put on the PATH, where llama-server would become the engine of every test.
  export BRAIN_TEST_LLAMA_SERVER="$TOOLS/llama/bin/llama-server"
  export BRAIN_TEST_POSTGRES_BIN="$TOOLS/postgres/bin"
  export BRAIN_TEST_OLD_SQLITE="$TOOLS/sqlite/bin/sqlite3"
  export PATH="$PATH:$TOOLS/actionlint/bin"
}
