TOOLKIT += \
	lib/format/csv/csv-cells.c \
	lib/format/csv/csv-cells.h \
	lib/format/csv/csv-read.c \
	lib/format/csv/csv-write.c \
	lib/format/csv/csv-write.h
