TOOLKIT += \
	lib/format/stream/stream-read.c
