TOOLKIT += \
	lib/format/trc/trc-read.c
