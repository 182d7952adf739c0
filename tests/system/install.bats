#!/usr/bin/env bats
# Each way of installing, used from outside the checkout by someone who is not root.

load ../helpers

setup() {
    PLACE=$(mktemp -d)
    chmod 777 "$PLACE"
    cd "$PLACE" || return
}

teardown() {
    rm -rf "$PLACE"
}

as_user() {
    local drop=()
    [ "$(id -u)" -ne 0 ] || drop=(setpriv --reuid 65534 --regid 65534 --clear-groups)
    "${drop[@]}" env -i HOME="$PLACE" PATH=/usr/bin:/bin bash -e -o pipefail -c "$1"
}

# works PREFIX LIBDIR
works() {
    mandoc -Tascii "$1"/share/man/man3/libselfsim.3* | sed 's/.\x08//g' |
        sed -n '/Save this as/,/Then:/p' | sed '1d; $d' >simulator.c
    as_user "export PATH=$1/bin:\$PATH PKG_CONFIG_PATH=$2/pkgconfig LD_LIBRARY_PATH=$2
        cp $1/share/selfsim/recipes/template.mk mine.mk
        make -s -f mine.mk N=1e4 RUNS=2
        cc simulator.c \$(pkg-config --define-variable=prefix=$1 --define-variable=libdir=$2 --cflags --libs selfsim) -o simulator
        ./simulator
        ssgen-fgn -n 1e6 --mean 1000 --sd 150 -s 1 -b | ssqueue -q --rate 1050 --buffer 1e4" >out
    has mine.out/loss.svg '<svg'
    near "$(cell loss 2)" "$(awk '$1 == "loss" && NF > 2 { print $3 }' out)" 1e-6
}

# bats test_tags=slow
@test "from the tarball" {
    make -s -C "$ROOT" BUILD="$PLACE/made" dist
    chmod -R a+rX made
    as_user "tar -xf made/selfsim-*.tar.gz; make -s -j 4 -C selfsim-* install PREFIX=$PLACE/usr CFLAGS=-O1"
    works "$PLACE/usr" "$PLACE/usr/lib"
}

# bats test_tags=slow
@test "from a clone" {
    git -C "$ROOT" rev-parse HEAD >/dev/null 2>&1 || skip 'this is no git checkout'
    git clone -q "file://$ROOT" clone
    chmod -R a+rwX clone
    as_user "make -s -j 4 -C clone install PREFIX=$PLACE/usr CFLAGS=-O1"
    works "$PLACE/usr" "$PLACE/usr/lib"
}

@test "from the Debian package" {
    need dpkg-shlibdeps
    make -s -C "$ROOT" BUILD="$BUILD" deb
    dpkg-deb --field "$BUILD"/selfsim_*.deb Depends | grep -q libgsl
    dpkg-deb --extract "$BUILD"/selfsim_*.deb root
    works "$PLACE/root/usr" "$(echo "$PLACE"/root/usr/lib/*)"
}

@test "only ss_ symbols are exported, and uninstall leaves nothing" {
    make -s -C "$ROOT" BUILD="$BUILD" DESTDIR="$PLACE/a b" PREFIX=/opt install
    nm -D --defined-only 'a b/opt/lib/libselfsim.so' >shared
    nm -g --defined-only 'a b/opt/lib/libselfsim.a' >static
    has shared ss_generator_new
    gives '' "awk 'NF == 3 && \$3 !~ /^ss_/' shared static"
    # Each exported name is in a public header.
    gives '' "awk '{ print \$3 }' shared | grep -vxF \"\$(cat 'a b'/opt/include/selfsim/* | grep -ow 'ss_[a-z0-9_]*')\" || true"
    make -s -C "$ROOT" DESTDIR="$PLACE/a b" PREFIX=/opt uninstall
    gives '' "find 'a b' ! -type d"
}

@test "completion offers options, methods and choices" {
    offers() {
        gives "$1" ". $ROOT/.packaging/completion.bash; _selfsim $2; echo \${COMPREPLY[*]}"
    }
    offers '--target-loss' 'ssqueue --tar x'
    offers 'wavelet wavelet-fgn' 'sshurst wav -m'
    offers 'skip' 'ssstat s --missing'
    for program in $(programs); do
        quiet ". $ROOT/.packaging/completion.bash; complete -p $program"
    done
}
