examplesdir = $(docdir)
dist_doc_DATA = README NEWS
nobase_nodist_examples_DATA = examples/walk.bvh
nobase_dist_examples_DATA = examples/common.mk examples/neuron-hips.c examples/speed.c \
	examples/dataset/Makefile examples/dataset/README examples/dataset/make-samples \
	examples/devices/Makefile examples/devices/make-samples \
	examples/opensim/Makefile examples/opensim/make-samples \
	examples/playback/Makefile examples/playback/make-samples
nobase_dist_examples_SCRIPTS = examples/dataset/local-slurm examples/dataset/spread

examples/walk.bvh: examples/make-walk.awk
	$(AM_V_GEN)$(MKDIR_P) examples && \
	    LC_ALL=C $(AWK) -f $(srcdir)/examples/make-walk.awk >$@.part && mv $@.part $@

EXTRA_DIST += examples/make-walk.awk
CLEANFILES += examples/walk.bvh

# These have only an installed header and library, as a user's program does.
check_PROGRAMS += examples/neuron-hips examples/speed
examples_speed_CPPFLAGS = -I$(srcdir)/lib/mocapio
examples_speed_LDADD = lib/libmocapio.a
examples_neuron_hips_CPPFLAGS = -I$(srcdir)/lib/neuron
examples_neuron_hips_LDADD = lib/libNeuronDataReader.a $(PTHREAD_FLAGS)
