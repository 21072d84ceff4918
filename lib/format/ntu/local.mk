TOOLKIT += \
	lib/format/ntu/ntu-read.c \
	lib/format/ntu/ntu-scan.c \
	lib/format/ntu/ntu-scan.h
