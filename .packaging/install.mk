# install, uninstall   under $(DESTDIR)$(PREFIX)
# dist, deb            a source tarball and a Debian package, in $(BUILD)

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib

BIN_TO = $(DESTDIR)$(PREFIX)/bin
LIB_TO = $(DESTDIR)$(LIBDIR)
INCLUDE_TO = $(DESTDIR)$(PREFIX)/include/selfsim
SHARE_TO = $(DESTDIR)$(PREFIX)/share
COMPLETION_TO = $(SHARE_TO)/bash-completion/completions

# The loader searches /usr by itself. A program that is linked anywhere else must note the place.
RPATH := -Wl,-rpath,$${libdir}
RUN_PATH = $(if $(filter /usr /usr/,$(PREFIX)),,$(RPATH))

RECIPE_FILES := $(filter-out %/published %.out %~,$(wildcard man/recipes/*))
PAGES := $(notdir $(wildcard man/*.[1-7]))
section = man$(subst .,,$(suffix $1))
DIST := selfsim-$(VERSION)
DIST_FILES := cmd lib man tests Makefile README COPYING .ci .packaging .clang-format .clang-tidy .gitignore

.PHONY: install uninstall dist deb

install: all
	install -d "$(BIN_TO)" "$(LIB_TO)/pkgconfig" "$(INCLUDE_TO)" "$(COMPLETION_TO)" \
		"$(SHARE_TO)/selfsim/recipes/published" $(foreach s,1 3 5 7,"$(SHARE_TO)/man/man$s")
	install $(BINARIES) "$(BIN_TO)"
	install -m 644 $(BUILD)/libselfsim.a $(BUILD)/$(SHARED) "$(LIB_TO)"
	ln -sf $(SHARED) "$(LIB_TO)/$(SONAME)"
	ln -sf $(SONAME) "$(LIB_TO)/$(LINK_NAME)"
	sed -e 's|@PREFIX@|$(PREFIX)|; s|@LIBDIR@|$(LIBDIR)|; s|@VERSION@|$(VERSION)|' \
		-e 's|@RUN_PATH@|$(RUN_PATH)|; s|@LIBS@|$(strip $(LIBS))|' \
		.packaging/selfsim.pc.in >"$(LIB_TO)/pkgconfig/selfsim.pc"
	chmod 644 "$(LIB_TO)/pkgconfig/selfsim.pc"
	install -m 644 lib/include/selfsim/*.h "$(INCLUDE_TO)"
	for s in 1 3 5 7; do install -m 644 man/*.$$s "$(SHARE_TO)/man/man$$s" || exit; done
	install -m 644 $(BUILD)/man/libselfsim.3 "$(SHARE_TO)/man/man3"
	install -m 644 $(RECIPE_FILES) "$(SHARE_TO)/selfsim/recipes"
	install -m 644 man/recipes/published/* "$(SHARE_TO)/selfsim/recipes/published"
	for p in $(PROGRAMS); do install -m 644 .packaging/completion.bash "$(COMPLETION_TO)/$$p" || exit; done
	@[ -n "$(DESTDIR)" ] || sh .packaging/advise.sh "$(PREFIX)" "$(LIBDIR)"

uninstall:
	rm -f $(PROGRAMS:%="$(BIN_TO)/%") $(PROGRAMS:%="$(COMPLETION_TO)/%") \
		$(foreach f,libselfsim.a $(LINK_NAME) $(SONAME) $(SHARED) pkgconfig/selfsim.pc,"$(LIB_TO)/$f") \
		$(foreach page,$(PAGES),"$(SHARE_TO)/man/$(call section,$(page))/$(page)")
	rm -rf "$(INCLUDE_TO)" "$(SHARE_TO)/selfsim"

dist:
	@mkdir -p $(BUILD)
	tar -czf $(BUILD)/$(DIST).tar.gz --sort=name --owner=0 --group=0 --numeric-owner \
		--exclude=__pycache__ --exclude='*.out' --transform='s|^|$(DIST)/|' $(DIST_FILES)

deb: all
	rm -rf $(BUILD)/deb $(BUILD)/selfsim_*.deb
	$(MAKE) install DESTDIR=$(abspath $(BUILD))/deb/debian/selfsim PREFIX=/usr \
		LIBDIR=/usr/lib/$$(dpkg-architecture -qDEB_HOST_MULTIARCH)
	sh .packaging/deb.sh $(BUILD)/deb $(VERSION)
