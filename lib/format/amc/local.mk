TOOLKIT += \
	lib/format/amc/amc-read.c \
	lib/format/amc/asf.c \
	lib/format/amc/asf.h
