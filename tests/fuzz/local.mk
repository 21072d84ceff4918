EXTRA_DIST += tests/fuzz/run
EXTRA_PROGRAMS += tests/fuzz/neuron-wire tests/fuzz/read tests/fuzz/tables

tests_fuzz_neuron_wire_LDFLAGS = -fsanitize=fuzzer
tests_fuzz_read_LDFLAGS = -fsanitize=fuzzer
tests_fuzz_tables_LDFLAGS = -fsanitize=fuzzer
