TOOLKIT += \
	lib/format/fbx/fbx-ascii.c \
	lib/format/fbx/fbx-binary.c \
	lib/format/fbx/fbx-curve.c \
	lib/format/fbx/fbx-curve.h \
	lib/format/fbx/fbx-keys.c \
	lib/format/fbx/fbx-links.c \
	lib/format/fbx/fbx-objects.c \
	lib/format/fbx/fbx-pose.c \
	lib/format/fbx/fbx-read.c \
	lib/format/fbx/fbx-scan.c \
	lib/format/fbx/fbx-scan.h \
	lib/format/fbx/fbx.h
