#!/bin/sh
# Installs from the tarball $1, the package $2 and a clone of this repository, each into a scratch
# root. With the sources gone, each must derive, validate and chart Lisp 2 from an empty folder,
# and derive a Pascal and a C file.
set -eu
tarball=$1 package=$2
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
unset MAKEFLAGS MAKELEVEL

fail() {
    echo "FAIL $*" >&2
    exit 1
}

# $1 names the way, and $2 is the prefix that it installed to.
try_installed() (
    PATH=$2/bin:$PATH
    [ "$(command -v timeformula)" = "$2/bin/timeformula" ] || fail "$1: no program"
    cd "$(mktemp -d "$scratch/empty.XXXXXX")"
    paper="--machine pdp10 --with paper --unit s"
    # shellcheck disable=SC2086
    {
        timeformula derive lisp2 $paper | grep -q 2.21302197 || fail "$1: derive"
        timeformula validate lisp2 >/dev/null || fail "$1: validate"
        timeformula plot lisp2 $paper --vary alpha=0:1 --each beta=0.3,0.9 -o chart.svg
    }
    grep -q '</svg>' chart.svg || fail "$1: plot"
    timeformula derive "$2/share/doc/timeformula/examples/bubble.pas" >/dev/null || fail "$1: example"
    timeformula derive "$2/share/doc/timeformula/examples/cholesky.c" --entry cholesky |
        grep -q 'n^3/6' || fail "$1: C"
    for file in "$2"/share/man/man1/timeformula.1* "$2/share/bash-completion/completions/timeformula" \
        "$2/share/doc/timeformula/docs/install.md"; do
        [ -s "$file" ] || fail "$1: no $file"
    done
    echo "ok   $1"
)

lintian --fail-on error,warning "$package" || fail "package: lintian"
for library in libgmp libisl libjansson gnuplot; do
    dpkg-deb --field "$package" Depends | grep -q $library || fail "package: does not need $library"
done
dpkg-deb --extract "$package" "$scratch/package"
try_installed package "$scratch/package/usr"

# This way also tries DESTDIR, a space in the path, and the user's flags.
mkdir "$scratch/source"
tar -xzf "$tarball" -C "$scratch/source" --strip-components=1
make -s -C "$scratch/source" install DESTDIR="$scratch/staged root" PREFIX=/opt \
    CFLAGS='-O1 -frecord-gcc-switches' LDFLAGS=-Wl,-rpath,/from-ldflags
rm -rf "$scratch/source"
for trace in ' -O1' /from-ldflags; do
    grep -qa -e "$trace" "$scratch/staged root/opt/bin/timeformula" || fail "tarball: lost $trace"
done
try_installed tarball "$scratch/staged root/opt"

git clone -q "file://$PWD" "$scratch/source"
make -s -C "$scratch/source" -j 4 install PREFIX="$scratch/home"
rm -rf "$scratch/source"
try_installed clone "$scratch/home"

git clone -q "file://$PWD" "$scratch/source"
make -s -C "$scratch/source" uninstall PREFIX="$scratch/home"
[ -z "$(find "$scratch/home" -type f -o -name timeformula)" ] || fail "uninstall left files"
echo "ok   uninstall"
