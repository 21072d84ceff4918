TOOLKIT += \
	lib/format/npy/clip-table.c \
	lib/format/npy/clip-table.h \
	lib/format/npy/npy-read.c \
	lib/format/npy/npy-write.c \
	lib/format/npy/npy-write.h \
	lib/format/npy/npy.c \
	lib/format/npy/npy.h \
	lib/format/npy/padding.c \
	lib/format/npy/padding.h
