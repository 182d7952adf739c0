#!/bin/sh
# deb.sh FOLDER VERSION: packs what is installed in FOLDER/debian/selfsim, and leaves it beside FOLDER.
set -eu
umask 022
readme=$PWD/README
cd "$1"
root=debian/selfsim

mkdir -p $root/DEBIAN $root/usr/share/doc/selfsim
cp "$readme" $root/usr/share/doc/selfsim
echo 'selfsim is under the GNU General Public License, version 3: /usr/share/common-licenses/GPL-3' \
    >$root/usr/share/doc/selfsim/copyright
strip --strip-unneeded $root/usr/bin/* $root/usr/lib/*/libselfsim.so."$2"
strip --strip-debug $root/usr/lib/*/libselfsim.a
gzip -9n $root/usr/share/man/*/*
echo 'activate-noawait ldconfig' >$root/DEBIAN/triggers
(cd $root && find usr -type f -exec md5sum {} + | sort -k 2 >DEBIAN/md5sums)

echo 'Source: selfsim' >debian/control
depends=$(dpkg-shlibdeps -O $root/usr/bin/* $root/usr/lib/*/libselfsim.so."$2")
cat >$root/DEBIAN/control <<END
Package: selfsim
Version: $2
Architecture: $(dpkg --print-architecture)
Maintainer: ${DEBFULLNAME:-The selfsim project}${DEBEMAIL:+ <$DEBEMAIL>}
Installed-Size: $(du -sk $root/usr | cut -f1)
Section: science
Priority: optional
Depends: ${depends#shlibs:Depends=}
Recommends: gnuplot-nox | gnuplot, make, man-db, pkgconf, libgsl-dev, libfftw3-dev
Suggests: bash-completion, ns2, libns3-dev, parallel, slurm-client, tshark
Description: generate, shape, measure and queue self-similar traffic
 Unix filters and a C library for long-range dependent network traffic.
END
dpkg-deb --root-owner-group --build $root ..
