TOOLKIT += \
	lib/format/c3d/c3d-events.c \
	lib/format/c3d/c3d-file.c \
	lib/format/c3d/c3d-file.h \
	lib/format/c3d/c3d-read.c \
	lib/format/c3d/c3d-reconcile.c \
	lib/format/c3d/c3d-records.c \
	lib/format/c3d/c3d-write-analog.c \
	lib/format/c3d/c3d-write-points.c \
	lib/format/c3d/c3d-write-records.c \
	lib/format/c3d/c3d-write.c \
	lib/format/c3d/c3d-write.h \
	lib/format/c3d/c3d.h
