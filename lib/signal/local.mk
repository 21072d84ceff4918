TOOLKIT += \
	lib/signal/butterworth.c \
	lib/signal/components.c \
	lib/signal/components.h \
	lib/signal/curve.c \
	lib/signal/curve.h \
	lib/signal/gap-fill.c \
	lib/signal/gap-fill.h \
	lib/signal/interpolate.c \
	lib/signal/interpolate.h \
	lib/signal/median.c \
	lib/signal/moments.c \
	lib/signal/moments.h \
	lib/signal/one-euro.c \
	lib/signal/scores.c \
	lib/signal/scores.h \
	lib/signal/smoother.h \
	lib/signal/statistics.c \
	lib/signal/statistics.h \
	lib/signal/subsample.c \
	lib/signal/subsample.h \
	lib/signal/time-step.c \
	lib/signal/time-step.h \
	lib/signal/track.c \
	lib/signal/track.h \
	lib/signal/velocity.c \
	lib/signal/velocity.h
