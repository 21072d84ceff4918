# POSIX is all that is needed. The other two show what some systems add, such as wider pipes.
AM_CPPFLAGS = -I$(srcdir)/lib -D_XOPEN_SOURCE=700 -D_GNU_SOURCE -D_DARWIN_C_SOURCE
AM_CFLAGS = $(MOCAP_CFLAGS)
ARFLAGS = cr
LDADD = lib/libformat.a lib/libtool.a lib/libmocapio.a

lib_LIBRARIES = lib/libmocapio.a
noinst_LIBRARIES = lib/libtool.a lib/libformat.a
include_HEADERS = lib/mocapio/mocapio.h

bin_PROGRAMS = \
	cmd/mocap-cat \
	cmd/mocap-diff \
	cmd/mocap-info \
	cmd/mocap-quat2aa \
	cmd/mocap-resample \
	cmd/mocap-select \
	cmd/mocap-to-csv

lib_libmocapio_a_SOURCES = \
	lib/mocapio/base.h \
	lib/mocapio/batch-avx2.c \
	lib/mocapio/batch-kernels.h \
	lib/mocapio/batch.c \
	lib/mocapio/batch.h \
	lib/mocapio/endian.h \
	lib/mocapio/frame.h \
	lib/mocapio/header-copy.c \
	lib/mocapio/header-parse.c \
	lib/mocapio/header.c \
	lib/mocapio/header.h \
	lib/mocapio/index.c \
	lib/mocapio/index.h \
	lib/mocapio/input.c \
	lib/mocapio/input.h \
	lib/mocapio/now.h \
	lib/mocapio/number-exact.h \
	lib/mocapio/number-parse.c \
	lib/mocapio/number-print.c \
	lib/mocapio/number.h \
	lib/mocapio/output.c \
	lib/mocapio/output.h \
	lib/mocapio/reader.c \
	lib/mocapio/reader.h \
	lib/mocapio/rotation.c \
	lib/mocapio/rotation.h \
	lib/mocapio/skeleton.c \
	lib/mocapio/skeleton.h \
	lib/mocapio/unicode.c \
	lib/mocapio/unicode.h \
	lib/mocapio/writer.c \
	lib/mocapio/writer.h

lib_libtool_a_SOURCES = \
	lib/tool/blend.c \
	lib/tool/blend.h \
	lib/tool/choose.c \
	lib/tool/choose.h \
	lib/tool/destination.c \
	lib/tool/destination.h \
	lib/tool/emit.c \
	lib/tool/emit.h \
	lib/tool/excerpt.c \
	lib/tool/excerpt.h \
	lib/tool/identify.c \
	lib/tool/identify.h \
	lib/tool/join.c \
	lib/tool/join.h \
	lib/tool/kept-frame.c \
	lib/tool/kept-frame.h \
	lib/tool/loop.c \
	lib/tool/loop.h \
	lib/tool/memory.c \
	lib/tool/memory.h \
	lib/tool/message.c \
	lib/tool/message.h \
	lib/tool/options.c \
	lib/tool/options.h \
	lib/tool/output.c \
	lib/tool/output.h \
	lib/tool/pairing.c \
	lib/tool/pairing.h \
	lib/tool/reform.c \
	lib/tool/reform.h \
	lib/tool/require.c \
	lib/tool/require.h \
	lib/tool/signals.c \
	lib/tool/signals.h \
	lib/tool/source.c \
	lib/tool/source.h \
	lib/tool/spool.c \
	lib/tool/spool.h \
	lib/tool/survey.c \
	lib/tool/survey.h \
	lib/tool/tool.h \
	lib/tool/world.c \
	lib/tool/world.h

lib_libformat_a_SOURCES = \
	lib/format/amc-read.c \
	lib/format/bvh-hierarchy.c \
	lib/format/bvh-hierarchy.h \
	lib/format/bvh-read.c \
	lib/format/bytes.c \
	lib/format/bytes.h \
	lib/format/c3d-read.c \
	lib/format/calc-read.c \
	lib/format/clock.c \
	lib/format/clock.h \
	lib/format/csv-read.c \
	lib/format/csv-write.c \
	lib/format/csv-write.h \
	lib/format/format.h \
	lib/format/neuron-read.c \
	lib/format/nite-read.c \
	lib/format/npy-read.c \
	lib/format/reader.c \
	lib/format/rec-read.c \
	lib/format/skel-read.c \
	lib/format/stream-read.c \
	lib/format/table.c \
	lib/format/text.c \
	lib/format/text.h \
	lib/format/trc-read.c \
	lib/format/v-read.c

dist_man_MANS = man/mocap-cat.1 man/mocap-diff.1 man/mocap-info.1 man/mocap-select.1 man/mocap-to-csv.1 man/mocapio.3 man/mocap.5 man/mocap.7 man/mocap-bvh.5
check_PROGRAMS = examples/speed tests/bench/baseline tests/unit/damage tests/unit/numbers \
	tests/unit/public
nobase_nodist_doc_DATA = examples/walk.bvh
# Not BENCH_PROGRAMS, which automake would want to install.
BENCH_TOOLS = tests/bench/measure tests/bench/plain
EXTRA_PROGRAMS = $(BENCH_TOOLS) tests/fuzz/read
EXTRA_DIST = bootstrap examples/make-walk.awk lib/tool/completion.bash $(PKGCONFIG_TEMPLATES)
CLEANFILES = examples/walk.bvh $(EXTRA_PROGRAMS)

examples/walk.bvh: examples/make-walk.awk
	$(AM_V_GEN)$(MKDIR_P) examples && \
	    LC_ALL=C $(AWK) -f $(srcdir)/examples/make-walk.awk >$@.part && mv $@.part $@


# These see only the public header, as a user's program does.
examples_speed_CPPFLAGS = -iquote $(srcdir)/lib -idirafter $(srcdir)/lib/mocapio
tests_unit_public_CPPFLAGS = $(examples_speed_CPPFLAGS)
tests_fuzz_read_LDFLAGS = -fsanitize=fuzzer
tests_unit_damage_SOURCES = tests/unit/damage.c tests/fuzz/read.c tests/fuzz/read.h
tests_unit_numbers_SOURCES = tests/unit/numbers.c tests/unit/seeded.h

# These are made at installation, when the prefix is final.
pkgconfigdir = $(libdir)/pkgconfig
completionsdir = $(datadir)/bash-completion/completions
PKGCONFIG_TEMPLATES = lib/mocapio/mocapio.pc.in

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
	for template in $(PKGCONFIG_TEMPLATES); do \
	    rm -f "$(DESTDIR)$(pkgconfigdir)/$$(basename $$template .in)"; \
	done
	for program in $(bin_PROGRAMS); do rm -f "$(DESTDIR)$(completionsdir)/$${program#cmd/}"; done

test-programs: $(check_PROGRAMS)

check-local: all test-programs
	$(SHELL) $(srcdir)/tests/run

bench: all tests/bench/baseline$(EXEEXT) $(BENCH_TOOLS)
	$(SHELL) $(srcdir)/tests/bench/run $(PARTS)

.PHONY: bench test-programs

include mk/v.am
include mk/c3d.am
include mk/kinect.am
include mk/skeletal.am
include mk/neuron.am
include mk/spatial.am
include mk/temporal.am
include mk/dataset.am
include mk/view.am
