check_PROGRAMS += \
	tests/unit/damage \
	tests/unit/neuron-client \
	tests/unit/neuron-pieces \
	tests/unit/numbers \
	tests/unit/peer \
	tests/unit/public \
	tests/unit/rotations \
	tests/unit/scan

tests_unit_damage_SOURCES = tests/unit/damage.c tests/fuzz/read.c tests/fuzz/read.h
tests_unit_numbers_SOURCES = tests/unit/numbers.c tests/unit/seeded.h
tests_unit_scan_SOURCES = tests/unit/scan.c tests/unit/seeded.h

# These have only an installed header and library, as a user's program does.
tests_unit_public_CPPFLAGS = $(examples_speed_CPPFLAGS)
tests_unit_public_LDADD = $(examples_speed_LDADD)
tests_unit_neuron_client_CPPFLAGS = $(examples_neuron_hips_CPPFLAGS) -D_XOPEN_SOURCE=700
tests_unit_neuron_client_LDADD = $(examples_neuron_hips_LDADD)
