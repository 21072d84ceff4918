TOOLKIT += \
	lib/format/npy/clip-table.c \
	lib/format/npy/clip-table.h \
	lib/format/npy/npy-read.c \
	lib/format/npy/npy-rows.c \
	lib/format/npy/npy-rows.h \
	lib/format/npy/npy-shape.c \
	lib/format/npy/npy-shape.h \
	lib/format/npy/npy-write.c \
	lib/format/npy/npy-write.h \
	lib/format/npy/npy.c \
	lib/format/npy/npy.h \
	lib/format/npy/npz-read.c \
	lib/format/npy/npz-write.c \
	lib/format/npy/npz.h \
	lib/format/npy/padding.c \
	lib/format/npy/padding.h \
	lib/format/npy/positions.c \
	lib/format/npy/positions.h \
	lib/format/npy/zip.c \
	lib/format/npy/zip.h
