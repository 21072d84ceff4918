EXTRA_DIST += tests/bench/filters tests/bench/live.sh tests/bench/run
check_PROGRAMS += tests/bench/baseline
BENCH_TOOLS = tests/bench/delay tests/bench/measure tests/bench/plain
EXTRA_PROGRAMS += $(BENCH_TOOLS)

bench: all tests/bench/baseline$(EXEEXT) $(BENCH_TOOLS)
	$(SHELL) $(srcdir)/tests/bench/run $(PARTS)
