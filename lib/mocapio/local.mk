lib_LIBRARIES += lib/libmocapio.a
include_HEADERS += lib/mocapio/mocapio.h
PKGCONFIG_TEMPLATES += lib/mocapio/mocapio.pc.in
lib_libmocapio_a_CFLAGS = $(AM_CFLAGS) $(PIC_FLAGS)

lib_libmocapio_a_SOURCES = \
	lib/mocapio/base.h \
	lib/mocapio/byte-order.h \
	lib/mocapio/cpu.c \
	lib/mocapio/cpu.h \
	lib/mocapio/digits.h \
	lib/mocapio/fields-avx2.c \
	lib/mocapio/fields-kernels.h \
	lib/mocapio/fields-portable.c \
	lib/mocapio/fields.c \
	lib/mocapio/fields.h \
	lib/mocapio/frame.h \
	lib/mocapio/header-copy.c \
	lib/mocapio/header-finish.c \
	lib/mocapio/header-parse.c \
	lib/mocapio/header.c \
	lib/mocapio/header.h \
	lib/mocapio/index.c \
	lib/mocapio/index.h \
	lib/mocapio/input.c \
	lib/mocapio/input.h \
	lib/mocapio/now.h \
	lib/mocapio/number-exact.h \
	lib/mocapio/number-parse.c \
	lib/mocapio/number-print.c \
	lib/mocapio/number.h \
	lib/mocapio/output.c \
	lib/mocapio/output.h \
	lib/mocapio/reader.c \
	lib/mocapio/reader.h \
	lib/mocapio/unicode.c \
	lib/mocapio/unicode.h \
	lib/mocapio/writer.c \
	lib/mocapio/writer.h

SHARED_NAMES += libmocapio
lib/libmocapio$(SHARED_SUFFIX): $(lib_libmocapio_a_OBJECTS)
	$(AM_V_CCLD)$(LINK_SHARED) $(lib_libmocapio_a_OBJECTS) $(LIBS)
