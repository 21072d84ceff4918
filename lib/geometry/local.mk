TOOLKIT += \
	lib/geometry/arctangent.h \
	lib/geometry/box.h \
	lib/geometry/half-angles.c \
	lib/geometry/half-angles.h \
	lib/geometry/kinematics.c \
	lib/geometry/kinematics.h \
	lib/geometry/pose.c \
	lib/geometry/pose.h \
	lib/geometry/quaternion.h \
	lib/geometry/rigid-fit.c \
	lib/geometry/rigid-fit.h \
	lib/geometry/rotation-fit.c \
	lib/geometry/rotation-fit.h \
	lib/geometry/rotation.c \
	lib/geometry/rotation.h \
	lib/geometry/two-bone-ik.c \
	lib/geometry/two-bone-ik.h \
	lib/geometry/vector.h
