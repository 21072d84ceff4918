# Whole folders, so that a new test needs no line here.
EXTRA_DIST += tests/run tests/formats tests/helpers tests/libraries tests/programs tests/promises \
	tests/samples tests/toolkit

test-programs: $(check_PROGRAMS)

check-local: all test-programs
	$(SHELL) $(srcdir)/tests/run

include tests/unit/local.mk
include tests/bench/local.mk
include tests/fuzz/local.mk
