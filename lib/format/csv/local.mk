TOOLKIT += \
	lib/format/csv/csv-cells.c \
	lib/format/csv/csv-cells.h \
	lib/format/csv/csv-read.c \
	lib/format/csv/csv-times.c \
	lib/format/csv/csv-times.h \
	lib/format/csv/csv-triples.c \
	lib/format/csv/csv-triples.h \
	lib/format/csv/csv-write.c \
	lib/format/csv/csv-write.h
