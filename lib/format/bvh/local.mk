TOOLKIT += \
	lib/format/bvh/bvh-hierarchy.c \
	lib/format/bvh/bvh-hierarchy.h \
	lib/format/bvh/bvh-pose.c \
	lib/format/bvh/bvh-pose.h \
	lib/format/bvh/bvh-read.c \
	lib/format/bvh/bvh-write.c \
	lib/format/bvh/bvh-write.h
