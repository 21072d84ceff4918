# POSIX is all that is needed. The other two show what some systems add, such as wider pipes.
AM_CPPFLAGS = -I$(srcdir)/lib -D_XOPEN_SOURCE=700 -D_GNU_SOURCE -D_DARWIN_C_SOURCE
AM_CFLAGS = $(MOCAP_CFLAGS)
ARFLAGS = cr

# All of lib/ but the installed libraries. No two of its files have the same name.
noinst_LIBRARIES = lib/libtoolkit.a
lib_libtoolkit_a_SOURCES = $(TOOLKIT)
LDADD = lib/libtoolkit.a lib/libmocapio.a

# Each folder's local.mk adds to these.
TOOLKIT =
SHARED_NAMES =
PKGCONFIG_TEMPLATES =
lib_LIBRARIES =
include_HEADERS =
check_PROGRAMS =
EXTRA_PROGRAMS =
EXTRA_DIST = bootstrap
CLEANFILES = $(EXTRA_PROGRAMS) lib/*$(SHARED_SUFFIX)

include cmd/local.mk
include lib/fusion/local.mk
include lib/retarget/local.mk
include lib/format/local.mk
include lib/draw/local.mk
include lib/body/local.mk
include lib/signal/local.mk
include lib/tool/local.mk
include lib/geometry/local.mk
include lib/neuron/local.mk
include lib/mocapio/local.mk
include man/local.mk
include examples/local.mk
include tests/local.mk

.PHONY: bench test-programs

## The shared libraries. The programs link the static ones, and so start without a search.

LINK_SHARED = $(CCLD) $(CFLAGS) $(LDFLAGS) $(SHARED_FLAGS) -o $@

if SHARED
all-local: lib/libmocapio$(SHARED_SUFFIX) lib/libNeuronDataReader$(SHARED_SUFFIX)

install-exec-local: all-local
	$(MKDIR_P) "$(DESTDIR)$(libdir)"
	for name in $(SHARED_NAMES); do \
	    $(INSTALL) lib/$$name$(SHARED_SUFFIX) "$(DESTDIR)$(libdir)" && \
	    ln -sf $$name$(SHARED_SUFFIX) "$(DESTDIR)$(libdir)/$$name$(LINK_SUFFIX)" || exit; \
	done
	if [ -z "$(DESTDIR)" ] && [ "$$(uname)" = Linux ] && [ -w /etc/ld.so.cache ]; then \
	    PATH=$$PATH:/sbin ldconfig || true; \
	fi
endif

## Files that are made at installation, when the prefix is final

pkgconfigdir = $(libdir)/pkgconfig
completionsdir = $(datadir)/bash-completion/completions

install-data-local:
	$(MKDIR_P) "$(DESTDIR)$(pkgconfigdir)" "$(DESTDIR)$(completionsdir)"
	for template in $(PKGCONFIG_TEMPLATES); do \
	    file="$(DESTDIR)$(pkgconfigdir)/$$(basename $$template .in)"; \
	    sed -e 's|@libdir[@]|$(libdir)|' -e 's|@includedir[@]|$(includedir)|' \
	        -e 's|@VERSION[@]|$(VERSION)|' $(srcdir)/$$template >"$$file" && \
	    chmod 644 "$$file" || exit; \
	done
	for program in $(bin_PROGRAMS); do \
	    $(INSTALL_DATA) $(srcdir)/lib/tool/completion.bash \
	        "$(DESTDIR)$(completionsdir)/$${program#cmd/}" || exit; \
	done

uninstall-local:
	for name in $(SHARED_NAMES); do \
	    rm -f "$(DESTDIR)$(libdir)/$$name$(SHARED_SUFFIX)" "$(DESTDIR)$(libdir)/$$name$(LINK_SUFFIX)"; \
	done
	for template in $(PKGCONFIG_TEMPLATES); do \
	    rm -f "$(DESTDIR)$(pkgconfigdir)/$$(basename $$template .in)"; \
	done
	for program in $(bin_PROGRAMS); do rm -f "$(DESTDIR)$(completionsdir)/$${program#cmd/}"; done
