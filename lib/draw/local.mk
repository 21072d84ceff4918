TOOLKIT += \
	lib/draw/camera.c \
	lib/draw/camera.h \
	lib/draw/canvas.c \
	lib/draw/canvas.h \
	lib/draw/frame-cache.c \
	lib/draw/frame-cache.h \
	lib/draw/player.c \
	lib/draw/player.h \
	lib/draw/scene.c \
	lib/draw/scene.h \
	lib/draw/stick-figure.c \
	lib/draw/stick-figure.h \
	lib/draw/svg-columns.c \
	lib/draw/svg-plot.c \
	lib/draw/svg-strip.c \
	lib/draw/svg.c \
	lib/draw/svg.h \
	lib/draw/terminal.c \
	lib/draw/terminal.h
