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

TOOLKIT += $(NEURON_CLIENT) lib/neuron/encode.c lib/neuron/server.c lib/neuron/server.h

lib_LIBRARIES += lib/libNeuronDataReader.a
include_HEADERS += lib/neuron/NeuronDataReader.h
PKGCONFIG_TEMPLATES += lib/neuron/NeuronDataReader.pc.in
lib_libNeuronDataReader_a_SOURCES = $(NEURON_CLIENT) lib/mocapio/number-parse.c \
	lib/neuron/NeuronDataReader.c
lib_libNeuronDataReader_a_CFLAGS = $(AM_CFLAGS) $(PIC_FLAGS) $(PTHREAD_FLAGS)

SHARED_NAMES += libNeuronDataReader
lib/libNeuronDataReader$(SHARED_SUFFIX): $(lib_libNeuronDataReader_a_OBJECTS)
	$(AM_V_CCLD)$(LINK_SHARED) $(lib_libNeuronDataReader_a_OBJECTS) $(PTHREAD_FLAGS)
