TOOLKIT += \
	lib/body/figure-checks.c \
	lib/body/inspection.h \
	lib/body/mirror-axes.c \
	lib/body/mirror-axes.h \
	lib/body/motion-checks.c \
	lib/body/rig.c \
	lib/body/rig.h \
	lib/body/root-path.c \
	lib/body/root-path.h \
	lib/body/side-map.c \
	lib/body/side-map.h \
	lib/body/sides.c \
	lib/body/sides.h \
	lib/body/skeleton-tables.c \
	lib/body/skeletons.c \
	lib/body/skeletons.h \
	lib/body/stance.c \
	lib/body/stance.h \
	lib/body/survey.c \
	lib/body/survey.h
