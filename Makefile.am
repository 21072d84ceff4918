# POSIX is all that is needed. The other two show what some systems add, such as wider pipes.
AM_CPPFLAGS = -I$(srcdir)/lib -D_XOPEN_SOURCE=700 -D_GNU_SOURCE -D_DARWIN_C_SOURCE
AM_CFLAGS = $(MOCAP_CFLAGS)
ARFLAGS = cr
LDADD = lib/libformat.a lib/libneuron.a lib/libtool.a lib/libmocapio.a

lib_LIBRARIES = lib/libmocapio.a lib/libNeuronDataReader.a
noinst_LIBRARIES = lib/libformat.a lib/libneuron.a lib/libtool.a
include_HEADERS = lib/mocapio/mocapio.h lib/neuron/NeuronDataReader.h

EXTRA_DIST = bootstrap examples/make-walk.awk lib/tool/completion.bash $(PKGCONFIG_TEMPLATES) \
	tests/samples tests/calls tests/run tests/run-examples tests/bench/filters \
	tests/bench/live.sh tests/bench/run tests/fuzz/run $(srcdir)/tests/*.awk \
	$(srcdir)/tests/*.bash $(srcdir)/tests/*.bats $(srcdir)/tests/*.sh
CLEANFILES = examples/walk.bvh $(EXTRA_PROGRAMS)

## Examples

examplesdir = $(docdir)
dist_doc_DATA = README NEWS
nobase_nodist_examples_DATA = examples/walk.bvh
nobase_dist_examples_DATA = examples/common.mk examples/neuron-hips.c examples/speed.c \
	examples/dataset/Makefile examples/dataset/README examples/dataset/make-samples \
	examples/opensim/Makefile examples/opensim/make-samples \
	examples/playback/Makefile examples/playback/make-samples
nobase_dist_examples_SCRIPTS = examples/dataset/local-slurm examples/dataset/spread

examples/walk.bvh: examples/make-walk.awk
	$(AM_V_GEN)$(MKDIR_P) examples && \
	    LC_ALL=C $(AWK) -f $(srcdir)/examples/make-walk.awk >$@.part && mv $@.part $@

## Tests and the benchmark

check_PROGRAMS = examples/neuron-hips examples/speed tests/bench/baseline tests/unit/damage \
	tests/unit/neuron-client tests/unit/neuron-pieces tests/unit/numbers tests/unit/peer \
	tests/unit/public tests/unit/rotations
BENCH_TOOLS = tests/bench/delay tests/bench/measure tests/bench/plain
EXTRA_PROGRAMS = $(BENCH_TOOLS) tests/fuzz/neuron-wire tests/fuzz/read tests/fuzz/tables

tests_unit_damage_SOURCES = tests/unit/damage.c tests/fuzz/read.c tests/fuzz/read.h
tests_unit_numbers_SOURCES = tests/unit/numbers.c tests/unit/seeded.h
tests_fuzz_neuron_wire_LDFLAGS = -fsanitize=fuzzer
tests_fuzz_read_LDFLAGS = -fsanitize=fuzzer
tests_fuzz_tables_LDFLAGS = -fsanitize=fuzzer

# These have only an installed header and library, as a user's program does.
examples_speed_CPPFLAGS = -I$(srcdir)/lib/mocapio
examples_speed_LDADD = lib/libmocapio.a
tests_unit_public_CPPFLAGS = $(examples_speed_CPPFLAGS)
tests_unit_public_LDADD = $(examples_speed_LDADD)
examples_neuron_hips_CPPFLAGS = -I$(srcdir)/lib/neuron
examples_neuron_hips_LDADD = lib/libNeuronDataReader.a $(PTHREAD_FLAGS)
tests_unit_neuron_client_CPPFLAGS = $(examples_neuron_hips_CPPFLAGS) -D_XOPEN_SOURCE=700
tests_unit_neuron_client_LDADD = $(examples_neuron_hips_LDADD)

test-programs: $(check_PROGRAMS)

check-local: all test-programs
	$(SHELL) $(srcdir)/tests/run

bench: all tests/bench/baseline$(EXEEXT) $(BENCH_TOOLS)
	$(SHELL) $(srcdir)/tests/bench/run $(PARTS)

.PHONY: bench test-programs

## Files that are made at installation, when the prefix is final

pkgconfigdir = $(libdir)/pkgconfig
completionsdir = $(datadir)/bash-completion/completions
PKGCONFIG_TEMPLATES = lib/mocapio/mocapio.pc.in lib/neuron/NeuronDataReader.pc.in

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

## Programs, pages and libraries

bin_PROGRAMS = \
	cmd/mocap-align \
	cmd/mocap-cat \
	cmd/mocap-check \
	cmd/mocap-contact \
	cmd/mocap-derive \
	cmd/mocap-diff \
	cmd/mocap-edit \
	cmd/mocap-fill \
	cmd/mocap-info \
	cmd/mocap-mirror \
	cmd/mocap-normalize \
	cmd/mocap-paste \
	cmd/mocap-quat2aa \
	cmd/mocap-resample \
	cmd/mocap-rot \
	cmd/mocap-select \
	cmd/mocap-smooth \
	cmd/mocap-space \
	cmd/mocap-split \
	cmd/mocap-stat \
	cmd/mocap-to-bvh \
	cmd/mocap-to-c3d \
	cmd/mocap-to-csv \
	cmd/mocap-to-gltf \
	cmd/mocap-to-kinect \
	cmd/mocap-to-npy \
	cmd/mocap-to-svg \
	cmd/mocap-to-trc \
	cmd/mocap-to-v \
	cmd/mocap-transform \
	cmd/mocap-view \
	cmd/mocap-window \
	cmd/neuron-listen \
	cmd/neuron-query \
	cmd/neuron-serve

dist_man_MANS = \
	man/NeuronDataReader.3 \
	man/mocap-align.1 \
	man/mocap-amc.5 \
	man/mocap-bvh.5 \
	man/mocap-c3d.5 \
	man/mocap-calc.5 \
	man/mocap-cat.1 \
	man/mocap-check.1 \
	man/mocap-contact.1 \
	man/mocap-csv.5 \
	man/mocap-derive.1 \
	man/mocap-diff.1 \
	man/mocap-edit.1 \
	man/mocap-fill.1 \
	man/mocap-info.1 \
	man/mocap-mirror.1 \
	man/mocap-neuron.5 \
	man/mocap-nite.5 \
	man/mocap-normalize.1 \
	man/mocap-npy.5 \
	man/mocap-paste.1 \
	man/mocap-quat2aa.1 \
	man/mocap-rec.5 \
	man/mocap-resample.1 \
	man/mocap-rot.1 \
	man/mocap-select.1 \
	man/mocap-skel.5 \
	man/mocap-smooth.1 \
	man/mocap-space.1 \
	man/mocap-speed.7 \
	man/mocap-split.1 \
	man/mocap-stat.1 \
	man/mocap-to-bvh.1 \
	man/mocap-to-c3d.1 \
	man/mocap-to-csv.1 \
	man/mocap-to-gltf.1 \
	man/mocap-to-kinect.1 \
	man/mocap-to-npy.1 \
	man/mocap-to-svg.1 \
	man/mocap-to-trc.1 \
	man/mocap-to-v.1 \
	man/mocap-transform.1 \
	man/mocap-trc.5 \
	man/mocap-v.5 \
	man/mocap-view.1 \
	man/mocap-window.1 \
	man/mocap.5 \
	man/mocap.7 \
	man/mocapio.3 \
	man/neuron-listen.1 \
	man/neuron-query.1 \
	man/neuron-serve.1

lib_libmocapio_a_SOURCES = \
	lib/mocapio/arctangent.h \
	lib/mocapio/base.h \
	lib/mocapio/batch-avx2.c \
	lib/mocapio/batch-kernels.h \
	lib/mocapio/batch.c \
	lib/mocapio/batch.h \
	lib/mocapio/byte-order.h \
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
	lib/tool/aim.c \
	lib/tool/aim.h \
	lib/tool/blend.c \
	lib/tool/blend.h \
	lib/tool/body.c \
	lib/tool/body.h \
	lib/tool/box.h \
	lib/tool/bridge.c \
	lib/tool/bridge.h \
	lib/tool/butterworth.c \
	lib/tool/camera.c \
	lib/tool/camera.h \
	lib/tool/canvas.c \
	lib/tool/canvas.h \
	lib/tool/choose.c \
	lib/tool/choose.h \
	lib/tool/curve.c \
	lib/tool/curve.h \
	lib/tool/destination.c \
	lib/tool/destination.h \
	lib/tool/emit.c \
	lib/tool/emit.h \
	lib/tool/events.c \
	lib/tool/events.h \
	lib/tool/excerpt.c \
	lib/tool/excerpt.h \
	lib/tool/family.c \
	lib/tool/family.h \
	lib/tool/figure-checks.c \
	lib/tool/frame-queue.c \
	lib/tool/frame-queue.h \
	lib/tool/identify.c \
	lib/tool/identify.h \
	lib/tool/inspection.h \
	lib/tool/join.c \
	lib/tool/join.h \
	lib/tool/kept-frame.c \
	lib/tool/kept-frame.h \
	lib/tool/lanes.c \
	lib/tool/lanes.h \
	lib/tool/loop.c \
	lib/tool/loop.h \
	lib/tool/median.c \
	lib/tool/memory.c \
	lib/tool/memory.h \
	lib/tool/message.c \
	lib/tool/message.h \
	lib/tool/moments.c \
	lib/tool/moments.h \
	lib/tool/motion-checks.c \
	lib/tool/name-map.c \
	lib/tool/name-map.h \
	lib/tool/one-euro.c \
	lib/tool/options.c \
	lib/tool/options.h \
	lib/tool/output.c \
	lib/tool/output.h \
	lib/tool/pairing.c \
	lib/tool/pairing.h \
	lib/tool/player.c \
	lib/tool/player.h \
	lib/tool/reel.c \
	lib/tool/reel.h \
	lib/tool/reflection.c \
	lib/tool/reflection.h \
	lib/tool/reform.c \
	lib/tool/reform.h \
	lib/tool/require.c \
	lib/tool/require.h \
	lib/tool/rig.c \
	lib/tool/rig.h \
	lib/tool/root-path.c \
	lib/tool/root-path.h \
	lib/tool/sample.c \
	lib/tool/sample.h \
	lib/tool/scene.c \
	lib/tool/scene.h \
	lib/tool/side-by-side.c \
	lib/tool/side-by-side.h \
	lib/tool/side-map.c \
	lib/tool/side-map.h \
	lib/tool/sides.c \
	lib/tool/sides.h \
	lib/tool/signals.c \
	lib/tool/signals.h \
	lib/tool/smoother.h \
	lib/tool/source.c \
	lib/tool/source.h \
	lib/tool/spool.c \
	lib/tool/spool.h \
	lib/tool/statistics.c \
	lib/tool/statistics.h \
	lib/tool/stem.c \
	lib/tool/stem.h \
	lib/tool/step.c \
	lib/tool/step.h \
	lib/tool/stick-figure.c \
	lib/tool/stick-figure.h \
	lib/tool/stop.c \
	lib/tool/stop.h \
	lib/tool/survey.c \
	lib/tool/survey.h \
	lib/tool/terminal.c \
	lib/tool/terminal.h \
	lib/tool/tool.h \
	lib/tool/track.c \
	lib/tool/track.h \
	lib/tool/velocity.c \
	lib/tool/velocity.h \
	lib/tool/world.c \
	lib/tool/world.h

lib_libformat_a_SOURCES = \
	lib/format/amc-read.c \
	lib/format/asf.c \
	lib/format/asf.h \
	lib/format/borrow.c \
	lib/format/borrow.h \
	lib/format/bvh-hierarchy.c \
	lib/format/bvh-hierarchy.h \
	lib/format/bvh-pose.c \
	lib/format/bvh-pose.h \
	lib/format/bvh-read.c \
	lib/format/bvh-write.c \
	lib/format/bvh-write.h \
	lib/format/bytes.c \
	lib/format/bytes.h \
	lib/format/c3d-events.c \
	lib/format/c3d-file.c \
	lib/format/c3d-file.h \
	lib/format/c3d-params.c \
	lib/format/c3d-read.c \
	lib/format/c3d-records.c \
	lib/format/c3d-write-analog.c \
	lib/format/c3d-write-points.c \
	lib/format/c3d-write-records.c \
	lib/format/c3d-write.c \
	lib/format/c3d-write.h \
	lib/format/c3d.h \
	lib/format/calc-read.c \
	lib/format/clock.c \
	lib/format/clock.h \
	lib/format/column-list.c \
	lib/format/column-list.h \
	lib/format/csv-cells.c \
	lib/format/csv-cells.h \
	lib/format/csv-read.c \
	lib/format/csv-write.c \
	lib/format/csv-write.h \
	lib/format/euler-order.c \
	lib/format/euler-order.h \
	lib/format/format.h \
	lib/format/glb.c \
	lib/format/glb.h \
	lib/format/gltf-animation.c \
	lib/format/gltf-figure.c \
	lib/format/gltf-mesh.c \
	lib/format/gltf-write.h \
	lib/format/iso-time.c \
	lib/format/iso-time.h \
	lib/format/kinect-write.c \
	lib/format/kinect-write.h \
	lib/format/kinect.c \
	lib/format/kinect.h \
	lib/format/lab.c \
	lib/format/lab.h \
	lib/format/markers.c \
	lib/format/markers.h \
	lib/format/neuron-live.c \
	lib/format/neuron-live.h \
	lib/format/neuron-play.c \
	lib/format/neuron-play.h \
	lib/format/neuron-pose.c \
	lib/format/neuron-pose.h \
	lib/format/neuron-read.c \
	lib/format/neuron-read.h \
	lib/format/neuron-reply.c \
	lib/format/neuron-skeleton.c \
	lib/format/neuron-skeleton.h \
	lib/format/neuron-take.c \
	lib/format/neuron-take.h \
	lib/format/neuron-write.c \
	lib/format/neuron-write.h \
	lib/format/nite-read.c \
	lib/format/note-edit.c \
	lib/format/note-edit.h \
	lib/format/npy-read.c \
	lib/format/npy-write.c \
	lib/format/npy-write.h \
	lib/format/npy.c \
	lib/format/npy.h \
	lib/format/param.c \
	lib/format/param.h \
	lib/format/reader.c \
	lib/format/rec-read.c \
	lib/format/skel-read.c \
	lib/format/stream-read.c \
	lib/format/svg-columns.c \
	lib/format/svg-plot.c \
	lib/format/svg-strip.c \
	lib/format/svg.c \
	lib/format/svg.h \
	lib/format/table.c \
	lib/format/text.c \
	lib/format/text.h \
	lib/format/timeline.c \
	lib/format/timeline.h \
	lib/format/trc-read.c \
	lib/format/v-channels.c \
	lib/format/v-channels.h \
	lib/format/v-choose.c \
	lib/format/v-columns.c \
	lib/format/v-columns.h \
	lib/format/v-notes.c \
	lib/format/v-read.c \
	lib/format/v-records.c \
	lib/format/v-records.h \
	lib/format/v-section.c \
	lib/format/v-section.h \
	lib/format/v-seek.c \
	lib/format/v-skeleton.c \
	lib/format/v-skeleton.h \
	lib/format/v-static.c \
	lib/format/v-static.h \
	lib/format/v-take.c \
	lib/format/v-take.h \
	lib/format/v-write.c \
	lib/format/v.c \
	lib/format/v.h \
	lib/format/vsk-read.c

# What a client needs, which is free of the maths library.
NEURON_CLIENT = \
	lib/neuron/command.c \
	lib/neuron/decode.c \
	lib/neuron/fields.h \
	lib/neuron/link.c \
	lib/neuron/link.h \
	lib/neuron/net.c \
	lib/neuron/net.h \
	lib/neuron/string.c \
	lib/neuron/wire.h

lib_libneuron_a_SOURCES = $(NEURON_CLIENT) lib/neuron/encode.c lib/neuron/server.c \
	lib/neuron/server.h
lib_libNeuronDataReader_a_SOURCES = $(NEURON_CLIENT) lib/mocapio/number-parse.c \
	lib/neuron/NeuronDataReader.c
lib_libNeuronDataReader_a_CFLAGS = $(AM_CFLAGS) $(PIC_FLAGS) $(PTHREAD_FLAGS)
lib_libmocapio_a_CFLAGS = $(AM_CFLAGS) $(PIC_FLAGS)
