#!/bin/sh
# fetch_arm64.sh FOLDER: unpacks Debian's arm64 builds of GSL, FFTW and cmocka into FOLDER/lib. apt
# keeps its state in FOLDER too, so the machine's own packages and architectures stay as they are.
set -eu
[ ! -d "$1/lib" ] || exit 0
rm -rf "$1"
mkdir -p "$1/lists/partial" "$1/cache" "$1/chosen"
cd "$1"
: >status
cat >apt.conf <<END
APT::Architecture "arm64";
#clear APT::Architectures;
APT::Architectures { "arm64"; };
#clear APT::Update::Post-Invoke;
#clear APT::Update::Post-Invoke-Success;
Dir::State::Lists "$PWD/lists";
Dir::State::status "$PWD/status";
Dir::Cache "$PWD/cache";
Acquire::Languages "none";
Acquire::http::Timeout "20";
END

# Some of the machine's sources may have nothing for arm64.
apt-get -qq -c apt.conf update || true
apt-get -qq -c apt.conf download libgsl-dev libfftw3-dev libcmocka-dev libcmocka0
for package in ./*.deb; do
    dpkg-deb --extract "$package" root
done

# The headers are the same on every architecture, and static libraries need no other package.
from=root/usr/lib/aarch64-linux-gnu
cp -P $from/libgsl*.a $from/libfftw3.a $from/libfftw3_threads.a $from/libcmocka.so* chosen
mv root/usr/include include
mv chosen lib
rm -rf root lists cache ./*.deb
