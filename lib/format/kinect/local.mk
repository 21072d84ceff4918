TOOLKIT += \
	lib/format/kinect/k4abt-read.c \
	lib/format/kinect/kinect-write.c \
	lib/format/kinect/kinect-write.h \
	lib/format/kinect/kinect.c \
	lib/format/kinect/kinect.h \
	lib/format/kinect/nite-read.c \
	lib/format/kinect/rec-read.c \
	lib/format/kinect/skel-read.c
