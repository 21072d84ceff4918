TOOLKIT += \
	lib/format/npy/npy-read.c \
	lib/format/npy/npy-write.c \
	lib/format/npy/npy-write.h \
	lib/format/npy/npy.c \
	lib/format/npy/npy.h
