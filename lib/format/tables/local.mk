TOOLKIT += \
	lib/format/tables/export-table.c \
	lib/format/tables/export-table.h \
	lib/format/tables/mot-read.c \
	lib/format/tables/motive-read.c \
	lib/format/tables/mvnx-read.c \
	lib/format/tables/nexus-columns.c \
	lib/format/tables/nexus-columns.h \
	lib/format/tables/nexus-read.c \
	lib/format/tables/qtm-read.c \
	lib/format/tables/table-clock.c \
	lib/format/tables/table-clock.h \
	lib/format/tables/table-rows.c \
	lib/format/tables/table-rows.h
