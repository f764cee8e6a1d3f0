# shellcheck shell=bash
# Sourced by the other tools: installs Debian packages, and builds varit.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cores=$(getconf _NPROCESSORS_ONLN)

is_installed() {
    [[ $(dpkg-query --show --showformat '${db:Status-Status}' "$1" 2>/dev/null) == installed ]]
}

# Installs those of the packages that are missing. Where it cannot, it names them and fails.
install_packages() {
    local missing=() package as_root=()
    if ! command -v apt-get >/dev/null; then
        echo "varit: this is not Debian; install your system's equivalents of: $*" >&2
        return 1
    fi
    for package in "$@"; do
        is_installed "$package" || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0
    ((EUID == 0)) || as_root=(sudo)
    echo "varit: installing ${missing[*]}" >&2
    if ! { "${as_root[@]}" apt-get update -qq &&
        "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
            apt-get install -qq --yes --no-install-recommends "${missing[@]}"; } </dev/null >&2; then
        echo "varit: could not install them; as root, run: apt-get install ${missing[*]}" >&2
        return 1
    fi
}

install_build_packages() {
    install_packages gcc libc6-dev make cmake libflint-dev libmpfr-dev libgmp-dev "$@" || return
    # FLINT 3 has Arb and Calcium inside it.
    [[ -e /usr/include/flint/arb.h ]] || install_packages libflint-arb-dev libcalcium-dev
}

# Builds build/varit, and shows the compiler's output only if that fails.
build_varit() {
    local log
    [[ -x $root/build/varit ]] || echo "varit: building, which takes about a minute" >&2
    if ! log=$({ [[ -e $root/build/Makefile || -e $root/build/build.ninja ]] ||
        cmake -S "$root" -B "$root/build" -DCMAKE_BUILD_TYPE=Release; } 2>&1 </dev/null &&
        cmake --build "$root/build" --target varit_command --parallel "$cores" 2>&1 </dev/null); then
        echo "$log" >&2
        return 1
    fi
}
