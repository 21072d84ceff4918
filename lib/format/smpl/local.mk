TOOLKIT += \
	lib/format/smpl/smpl-notes.c \
	lib/format/smpl/smpl-notes.h \
	lib/format/smpl/smpl-read.c \
	lib/format/smpl/smpl-write.c \
	lib/format/smpl/smpl-write.h \
	lib/format/smpl/smpl.c \
	lib/format/smpl/smpl.h
