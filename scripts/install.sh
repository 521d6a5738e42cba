# What scripts/start, scripts/test and .ci/run share. Source it from the top of the checkout.

have() { command -v "$1" >/dev/null 2>&1; }

# Homebrew's libraries are not where Python looks for them.
if [ "$(uname)" = Darwin ] && have brew; then
  export DYLD_FALLBACK_LIBRARY_PATH="$(brew --prefix)/lib:${DYLD_FALLBACK_LIBRARY_PATH:-/usr/local/lib:/usr/lib}"
fi

# install_python_packages [dev]
# Makes .venv and installs from the lock, unless this very lock is installed here already. The tools that only tests
# and checks need come with "dev": they would slow the first start.
install_python_packages() {
  local wanted python stamp=.venv/installed${1:+-$1}
  wanted=$({ pwd -P; cat requirements.txt pyproject.toml; } | cksum)
  if [ "$(cat "$stamp" 2>/dev/null)" = "$wanted" ] && [ -x .venv/bin/python ]; then return; fi
  if ! .venv/bin/python -m pip --version >/dev/null 2>&1; then
    for python in python3 python3.13 python3.12 python3.11 ""; do
      if have "$python" && "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then break; fi
    done
    [ -n "$python" ] || { echo "Lineside needs Python 3.11 or later, and found none." >&2; exit 1; }
    "$python" -c 'import ensurepip' 2>/dev/null || install_system_packages "Python's venv module" python3-venv python3 python
    "$python" -m venv --clear .venv
  fi
  echo "Installing the Python packages into .venv…"
  .venv/bin/python -m pip install -qq --disable-pip-version-check --constraint requirements.txt --editable ".${1:+[$1]}"
  # pip compiles only what it copies, and PYTHONDONTWRITEBYTECODE would have every command compile the rest anew.
  .venv/bin/python -m compileall -q lineside links procedures forms rulebook
  echo "$wanted" | tee .venv/installed >"$stamp"
}

# install_system_packages WHAT DEBIAN FEDORA HOMEBREW
# Installs where it has the right to. Otherwise it prints the command, and fails.
install_system_packages() {
  local command as_root=""
  if have apt-get; then
    command="apt-get install -y --no-install-recommends $2"
  elif have dnf; then
    command="dnf install -y $3"
  elif [ "$(uname)" = Darwin ]; then
    printf 'Missing: %s. Install with:\n  brew install %s\n' "$1" "$4" >&2
    return 1
  else
    printf 'Missing: %s. On Debian the packages are: %s\n' "$1" "$2" >&2
    return 1
  fi
  [ "$(id -u)" = 0 ] || as_root="sudo -n"
  if $as_root true 2>/dev/null; then
    echo "Installing $1…"
    if have apt-get; then $as_root apt-get update -qq || true; fi
    if $as_root env DEBIAN_FRONTEND=noninteractive $command >/dev/null; then return; fi
  fi
  printf 'Missing: %s. Install with:\n  sudo %s\n' "$1" "$command" >&2
  return 1
}

install_pdf_libraries() {
  .venv/bin/python -c '
import sys
from ctypes.util import find_library
sys.exit(not all(map(find_library, ["pango-1.0", "pangoft2-1.0", "harfbuzz-subset"])))' &&
    [ -n "$(fc-list "Liberation Sans" 2>/dev/null)$(fc-list Arial 2>/dev/null)" ] ||
    install_system_packages "what PDFs need (Pango, HarfBuzz's subset library and a font)" \
      "libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fontconfig fonts-liberation fonts-dejavu-core" \
      "pango harfbuzz fontconfig liberation-sans-fonts dejavu-sans-fonts" \
      "pango harfbuzz fontconfig"
}

install_chromium() {
  [ -n "${LINESIDE_CHROMIUM:-}" ] || have chromium || have chromium-browser ||
    install_system_packages Chromium chromium chromium chromium
}
