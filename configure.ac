AC_PREREQ([2.69])
AC_INIT([mocap-tools], [0.2.0])
AC_CONFIG_SRCDIR([lib/mocapio/mocapio.h])
AC_CONFIG_AUX_DIR([.build-aux])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects no-define tar-ustar -Wall])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_SYS_LARGEFILE
AM_PROG_AR
AC_PROG_RANLIB
AC_SEARCH_LIBS([cos], [m])

dnl MOCAP_TRY_FLAG(VARIABLE, FLAG) adds FLAG to VARIABLE if the compiler takes it.
AC_DEFUN([MOCAP_TRY_FLAG], [
    AC_MSG_CHECKING([whether $CC takes $2])
    mocap_saved_cflags=$CFLAGS
    CFLAGS="$CFLAGS -Werror $2"
    AC_LINK_IFELSE([AC_LANG_PROGRAM()], [$1="$$1 $2"; AC_MSG_RESULT([yes])], [AC_MSG_RESULT([no])])
    CFLAGS=$mocap_saved_cflags])

MOCAP_TRY_FLAG([MOCAP_CFLAGS], [-std=c11])
MOCAP_TRY_FLAG([MOCAP_CFLAGS], [-Wall])
dnl Fused multiply-adds would make the last digit depend on the processor.
MOCAP_TRY_FLAG([MOCAP_CFLAGS], [-ffp-contract=off])
dnl Lets sqrt be one instruction. Nothing reads errno after a maths function.
MOCAP_TRY_FLAG([MOCAP_CFLAGS], [-fno-math-errno])
dnl The installed libraries may go into a plug-in. The second flag keeps their calls direct.
MOCAP_TRY_FLAG([PIC_FLAGS], [-fPIC])
MOCAP_TRY_FLAG([PIC_FLAGS], [-fno-semantic-interposition])
MOCAP_TRY_FLAG([PIC_FLAGS], [-fvisibility=hidden])
MOCAP_TRY_FLAG([PTHREAD_FLAGS], [-pthread])
AC_SUBST([MOCAP_CFLAGS])
AC_SUBST([PIC_FLAGS])
AC_SUBST([PTHREAD_FLAGS])

dnl The 0 is the version of the binary interface, which only grows and so keeps it.
AC_ARG_ENABLE([shared], [AS_HELP_STRING([--disable-shared], [install only static libraries])])
AS_CASE([" $LDFLAGS "], [*" -static "*], [enable_shared=no])
SHARED_SUFFIX=.so.0 LINK_SUFFIX=.so SHARED_FLAGS='-shared -Wl,-soname,$(@F)'
AC_CHECK_DECL([__APPLE__], [
    SHARED_SUFFIX=.0.dylib LINK_SUFFIX=.dylib
    SHARED_FLAGS='-dynamiclib -install_name $(libdir)/$(@F)'])
AC_SUBST([SHARED_SUFFIX])
AC_SUBST([LINK_SUFFIX])
AC_SUBST([SHARED_FLAGS])
AM_CONDITIONAL([SHARED], [test "$enable_shared" != no])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
