# `make bench JOBS="lclm smith-q"` runs some jobs only; BENCH_FLAGS takes the options of `python -m benchmarks`.
.PHONY: bench
bench: install
	$(VENV)/bin/python -m benchmarks $(BENCH_FLAGS) $(JOBS)
