AC_PREREQ([2.69])
AC_INIT([mocap-tools], [0.1.0])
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
MOCAP_TRY_FLAG([PTHREAD_FLAGS], [-pthread])
AC_SUBST([MOCAP_CFLAGS])
AC_SUBST([PIC_FLAGS])
AC_SUBST([PTHREAD_FLAGS])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
