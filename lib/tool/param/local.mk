TOOLKIT += \
	lib/tool/param/param-clock.c \
	lib/tool/param/param-clock.h \
	lib/tool/param/param-lists.c \
	lib/tool/param/param-lists.h \
	lib/tool/param/param-names.c \
	lib/tool/param/param-names.h \
	lib/tool/param/param-plates.c \
	lib/tool/param/param-plates.h \
	lib/tool/param/param-table.c \
	lib/tool/param/param-table.h \
	lib/tool/param/param-world.c \
	lib/tool/param/param-world.h \
	lib/tool/param/param.c \
	lib/tool/param/param.h
