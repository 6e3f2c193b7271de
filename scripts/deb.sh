#!/bin/sh
# Builds the Debian package and prints its path.
#
#     scripts/deb.sh            builds a release binary first
#     scripts/deb.sh BINARY     packs one that is already built
set -eu
umask 022
binary=${1:+$(realpath "$1")}
cd "$(dirname "$0")/.."
target=${CARGO_TARGET_DIR:-target}
if [ -z "$binary" ]; then
    cargo build --release --locked
    binary=$target/release/igescope
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
root=$work/debian/igescope
share=$root/usr/share
put() { install -D -m 644 "$1" "$share/$2"; }

install -D -s "$binary" "$root/usr/bin/igescope"
put assets/igescope.desktop applications/igescope.desktop
put assets/igescope.svg icons/hicolor/scalable/apps/igescope.svg
put assets/igescope-mime.xml mime/packages/igescope.xml
put assets/igescope.thumbnailer thumbnailers/igescope.thumbnailer

"$binary" manual "$share/man/man1"
gzip -9n "$share"/man/man1/*.1
for place in bash:bash-completion/completions/igescope zsh:zsh/vendor-completions/_igescope \
    fish:fish/vendor_completions.d/igescope.fish; do
    "$binary" completions "${place%%:*}" >"$work/completions"
    put "$work/completions" "${place#*:}"
done

put LICENSE-MIT doc/igescope/copyright
printf '\nAt your option, the licence in /usr/share/common-licenses/Apache-2.0 applies instead.\n%s\n' \
    'The notices of the libraries and fonts inside the program are in third-party-notices.gz.' \
    >>"$share/doc/igescope/copyright"
python3 scripts/licences.py notices >"$share/doc/igescope/third-party-notices"
gzip -9n "$share/doc/igescope/third-party-notices"
cp -r docs "$share/doc/igescope/manual"
cp -r samples "$share/doc/igescope/examples"

# dpkg-shlibdeps wants to stand in a source package.
mkdir "$root/DEBIAN"
touch "$work/debian/control"
libraries=$(cd "$work" && dpkg-shlibdeps -O "$root/usr/bin/igescope")
version=$("$binary" --version | cut -d ' ' -f 2)
# The window loads its graphics libraries when it opens, so the converter runs without them.
cat >"$root/DEBIAN/control" <<CONTROL
Package: igescope
Version: $version
Architecture: $(dpkg --print-architecture)
Maintainer: ${DEBFULLNAME:-The igescope developers} <${DEBEMAIL:-igescope@localhost}>
Installed-Size: $(du -sk "$root/usr" | cut -f 1)
Depends: ${libraries#shlibs:Depends=}
Recommends: libvulkan1, mesa-vulkan-drivers | vulkan-icd, libxcursor1, libxi6, libxrandr2, libxkbcommon-x11-0, libwayland-client0, shared-mime-info
Suggests: xdg-desktop-portal
Section: graphics
Priority: optional
Description: viewer, editor and converter for IGES, STEP and DXF files
 Shows the models and drawings in IGES, DXF and DXB files, finds what is wrong
 with them and edits them. Converts them to STL, OBJ, 3MF, glTF, SVG, PDF, PNG,
 DXF and NASA-IGES, in a window or from the command line.
CONTROL
(cd "$root" && find usr -type f -print0 | sort -z | xargs -0 md5sum >DEBIAN/md5sums)

mkdir -p "$target/deb"
package=$target/deb/igescope_${version}_$(dpkg --print-architecture).deb
dpkg-deb --root-owner-group --build "$root" "$package" >&2
echo "$package"
