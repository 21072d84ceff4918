TOOLKIT += \
	lib/format/bytes.c \
	lib/format/bytes.h \
	lib/format/clock.c \
	lib/format/clock.h \
	lib/format/column-list.c \
	lib/format/column-list.h \
	lib/format/euler-order.c \
	lib/format/euler-order.h \
	lib/format/format.h \
	lib/format/identify.c \
	lib/format/identify.h \
	lib/format/lab.c \
	lib/format/lab.h \
	lib/format/markers.c \
	lib/format/markers.h \
	lib/format/reader.c \
	lib/format/reference.c \
	lib/format/reference.h \
	lib/format/suffixes.c \
	lib/format/table.c \
	lib/format/table.def \
	lib/format/text.c \
	lib/format/text.h \
	lib/format/timeline.c \
	lib/format/timeline.h

include lib/format/amc/local.mk
include lib/format/bvh/local.mk
include lib/format/c3d/local.mk
include lib/format/csv/local.mk
include lib/format/gltf/local.mk
include lib/format/kinect/local.mk
include lib/format/neuron/local.mk
include lib/format/npy/local.mk
include lib/format/stream/local.mk
include lib/format/trc/local.mk
include lib/format/vicon/local.mk
