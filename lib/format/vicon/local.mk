TOOLKIT += \
	lib/format/vicon/v-analogue.c \
	lib/format/vicon/v-analogue.h \
	lib/format/vicon/v-carried.c \
	lib/format/vicon/v-channels.c \
	lib/format/vicon/v-channels.h \
	lib/format/vicon/v-choose.c \
	lib/format/vicon/v-columns.c \
	lib/format/vicon/v-columns.h \
	lib/format/vicon/v-notes.c \
	lib/format/vicon/v-read.c \
	lib/format/vicon/v-records.c \
	lib/format/vicon/v-records.h \
	lib/format/vicon/v-section.c \
	lib/format/vicon/v-section.h \
	lib/format/vicon/v-seek.c \
	lib/format/vicon/v-skeleton.c \
	lib/format/vicon/v-skeleton.h \
	lib/format/vicon/v-static.c \
	lib/format/vicon/v-static.h \
	lib/format/vicon/v-take.c \
	lib/format/vicon/v-take.h \
	lib/format/vicon/v-write.c \
	lib/format/vicon/v.c \
	lib/format/vicon/v.h \
	lib/format/vicon/vsk-read.c
