TOOLKIT += \
	lib/format/neuron/calc-read.c \
	lib/format/neuron/neuron-live.c \
	lib/format/neuron/neuron-live.h \
	lib/format/neuron/neuron-play.c \
	lib/format/neuron/neuron-play.h \
	lib/format/neuron/neuron-pose.c \
	lib/format/neuron/neuron-pose.h \
	lib/format/neuron/neuron-read.c \
	lib/format/neuron/neuron-read.h \
	lib/format/neuron/neuron-reply.c \
	lib/format/neuron/neuron-skeleton.c \
	lib/format/neuron/neuron-skeleton.h \
	lib/format/neuron/neuron-take.c \
	lib/format/neuron/neuron-take.h \
	lib/format/neuron/neuron-write.c \
	lib/format/neuron/neuron-write.h
