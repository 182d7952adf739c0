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

# works SETUP: the manual's C program and a recipe, after these shell commands. The slow tests also
# run the README's examples.
works() {
    mandoc -Tascii "$ROOT/man/libselfsim.3" | sed 's/.\x08//g' >page
    sed -n '/Save this as/,/Then:/p' page | sed '1d; $d' >simulator.c
    as_user "$1
        cp \"\$(pkg-config --variable=recipes selfsim)/template.mk\" mine.mk
        make -s -f mine.mk N=1e4 RUNS=2
        $(grep -o 'cc simulator.c.*' page)
        ./simulator
        ssgen-fgn -n 1e6 --mean 1000 --sd 150 -s 1 -b | ssqueue -q --rate 1050 --buffer 1e4" >out
    has mine.out/loss.svg '<svg'
    near "$(cell loss 2)" "$(awk '$1 == "loss" && NF > 2 { print $3 }' out)" 1e-6
    [ -n "${SLOW:-}" ] || return 0
    cp "$ROOT/README" "$BATS_TEST_DIRNAME/examples.py" .
    as_user "$1
        sh \"\$(pkg-config --variable=recipes selfsim)/practice.sh\"
        MESSAGES=1 python3 examples.py <README" | grep -q '^[1-9]'
}

# bats test_tags=slow
@test "from the tarball" {
    make -s -C "$ROOT" BUILD="$PLACE/made" dist
    chmod -R a+rX made
    as_user "tar -xf made/selfsim-*.tar.gz; make -s -j 4 -C selfsim-* install PREFIX=$PLACE/usr CFLAGS=-O1" >advice
    works "$(grep export advice)"
}

# bats test_tags=slow
@test "from a clone" {
    git -C "$ROOT" rev-parse HEAD >/dev/null 2>&1 || skip 'this is no git checkout'
    git clone -q "file://$ROOT" clone
    chmod -R a+rwX clone
    as_user "make -s -j 4 -C clone install PREFIX=$PLACE/usr CFLAGS=-O1" >advice
    works "$(grep export advice)"
}

# bats test_tags=slow
@test "from the Debian package" {
    need dpkg-shlibdeps
    make -s -C "$ROOT" BUILD="$BUILD" deb
    dpkg-deb --field "$BUILD"/selfsim_*.deb Depends | grep -q libgsl
    dpkg-deb --extract "$BUILD"/selfsim_*.deb root
    (cd root && dpkg-deb --info "$BUILD"/selfsim_*.deb md5sums | md5sum --check --quiet)
    gives '' 'grep rpath root/usr/lib/*/pkgconfig/selfsim.pc || true'
    # It is not where it belongs, so it has to be told.
    sed -i "s|=/usr|=$PLACE/root/usr|" root/usr/lib/*/pkgconfig/selfsim.pc
    libdir=$(echo "$PLACE"/root/usr/lib/*)
    works "export PATH=$PLACE/root/usr/bin:\$PATH PKG_CONFIG_PATH=$libdir/pkgconfig LD_LIBRARY_PATH=$libdir"
}

@test "a private prefix needs only what make install and the manual both say" {
    make -s -C "$ROOT" BUILD="$BUILD" PREFIX="$PLACE/.local" install >advice
    setup=$(grep -o 'export .*PATH=.*' "$ROOT/man/selfsim-clusters.7")
    equal "$(grep -o 'export.*' advice)" "${setup//\$HOME/$PLACE}"
    works "$setup"
    PATH=$PLACE/.local/bin:$PATH PKG_CONFIG_PATH=$PLACE/.local/lib/pkgconfig \
        gives '' "make -s -C $ROOT BUILD=$BUILD PREFIX=$PLACE/.local install"
}

@test "only ss_ symbols are exported, and uninstall leaves nothing" {
    make -s -C "$ROOT" BUILD="$BUILD" DESTDIR="$PLACE/a b" PREFIX=/opt install
    nm -D --defined-only 'a b/opt/lib/libselfsim.so' >shared
    nm -g --defined-only 'a b/opt/lib/libselfsim.a' >static
    has shared ss_generator_new
    gives '' "awk 'NF == 3 && \$3 !~ /^ss_/' shared static"
    gives '' "find 'a b/opt/share/man' -type f -printf '%f\n' | cat - <(ls $ROOT/man | grep '[.][0-9]') | sort | uniq -u"
    quiet "diff -r -x '*.out' $RECIPES 'a b/opt/share/selfsim/recipes'"
    # Each exported name is in a public header.
    gives '' "awk '{ print \$3 }' shared | grep -vxF \"\$(cat 'a b'/opt/include/selfsim/* | grep -ow 'ss_[a-z0-9_]*')\" || true"
    make -s -C "$ROOT" DESTDIR="$PLACE/a b" PREFIX=/opt uninstall
    gives '' "find 'a b' ! -type d"
}

@test "completion offers options, methods and choices" {
    offers() {
        gives "$1" ". $ROOT/.packaging/completion.bash; _selfsim $2; echo \${COMPREPLY[*]}"
    }
    offers '--target-loss --target-delay' 'ssqueue --tar x'
    offers 'wavelet wavelet-fgn' 'sshurst wav -m'
    offers 'rs,higuchi' 'sshurst rs,hig --method'
    offers 'skip' 'ssstat s --missing'
    offers 'even random' 'sspkt "" --spacing'
    offers 'hpcc htsim' 'ssflow h --to'
    offers '--run-out' 'ssqueue --ru x'
    offers 'weibull' 'ssqueue we --service'
    make -s -C "$ROOT" BUILD="$BUILD" DESTDIR="$PLACE" PREFIX=/usr install
    for program in $(programs); do
        quiet ". usr/share/bash-completion/completions/$program; complete -p $program"
    done
}
