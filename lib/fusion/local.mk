TOOLKIT += \
	lib/fusion/matching.c \
	lib/fusion/matching.h \
	lib/fusion/offset-search.c \
	lib/fusion/offset-search.h \
	lib/fusion/quality.c \
	lib/fusion/quality.h \
	lib/fusion/registration.c \
	lib/fusion/registration.h \
	lib/fusion/vote.c \
	lib/fusion/vote.h
