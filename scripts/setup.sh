#!/bin/sh
# Installs what building, testing and packaging need on Debian or Ubuntu, other than Rust itself.
set -eu

building="build-essential pkg-config"
# Mesa's software renderer stands in for a GPU.
drawing="mesa-vulkan-drivers libvulkan1 libxcursor1 libxi6 libxrandr2 libxkbcommon-x11-0"
trying_the_window="xvfb xauth xdotool imagemagick"
checking_exports="poppler-utils librsvg2-bin gmsh"
packaging="dpkg-dev python3"

missing=
for package in $building $drawing $trying_the_window $checking_exports $packaging; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing="$missing $package"
done
if [ -n "$missing" ]; then
    as_root=
    [ "$(id -u)" = 0 ] || as_root=sudo
    $as_root apt-get update
    # shellcheck disable=SC2086 # one word for each package
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends $missing
fi

needed=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' "$(dirname "$0")/../Cargo.toml")
found=$(rustc --version 2>/dev/null | cut -d ' ' -f 2)
if [ "$(printf '%s\n' "$needed" "${found:-0}" | sort -V | head -n 1)" != "$needed" ]; then
    echo "igescope needs Rust $needed or later, and found ${found:-none}. Install it from https://rustup.rs" >&2
    exit 1
fi
echo "Ready: run cargo build --release"
