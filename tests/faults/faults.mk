FAULTS := $(TARGET)/faults

.PHONY: test-faults test-abi abi-baseline cancellation-gaps

$(FAULTS)/faults: $(wildcard tests/faults/*.[ch]) tests/faults/generate.py c_tests/floating.h \
    include/zerolocus.h
	$(PYTHON) tests/faults/generate.py include/zerolocus.h $(FAULTS)
	$(CC) -std=gnu11 -D_GNU_SOURCE -g $(WARNINGS) -Iinclude -Itests/faults -I$(FAULTS) \
	    tests/faults/*.c $(FAULTS)/exports.c $(LINK) -o $@

test-faults: setup-test build $(FAULTS)/faults
	$(FAULTS)/faults

# A measurement, not a test: see docs/limits.md.
cancellation-gaps: setup-test build $(FAULTS)/faults
	$(FAULTS)/faults gaps-large
	$(FAULTS)/faults gaps-at-limits

test-abi: setup-test build
	tests/abi/run.sh $(RELEASE)
	tests/abi/released.sh $(RELEASE)

# Records additions to the interface. It refuses any other change.
abi-baseline: setup-test build
	tests/abi/run.sh $(RELEASE) --record
