TOOLKIT += \
	lib/retarget/figure-output.c \
	lib/retarget/figure-output.h \
	lib/retarget/foot-lock.c \
	lib/retarget/foot-lock.h \
	lib/retarget/humanoid.c \
	lib/retarget/humanoid.h \
	lib/retarget/joint-frames.c \
	lib/retarget/joint-frames.h \
	lib/retarget/joint-links.c \
	lib/retarget/joint-links.h \
	lib/retarget/postures.c \
	lib/retarget/postures.h \
	lib/retarget/retarget.c \
	lib/retarget/retarget.h \
	lib/retarget/t-pose.c \
	lib/retarget/t-pose.h \
	lib/retarget/target.c \
	lib/retarget/target.h
