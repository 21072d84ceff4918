TOOLKIT += \
	lib/format/humanml3d/humanml3d-read.c \
	lib/format/humanml3d/humanml3d-write.c \
	lib/format/humanml3d/humanml3d.h
