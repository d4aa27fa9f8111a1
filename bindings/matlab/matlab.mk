# The MATLAB package, built and tested with GNU Octave; see docs/matlab.md.

OCTAVE := octave-cli --norc --no-history --quiet
MATLAB_SOURCES := $(shell find bindings/matlab/src bindings/matlab/[+@]* -name '*.[chm]' -o -name '*.cpp') \
    bindings/matlab/buildZerolocus.m include/zerolocus.h
MATLAB_GATEWAY := +zerolocus/+internal/gateway.mex

.PHONY: matlab test-matlab lint-matlab

matlab: setup-test build $(TARGET)/matlab/$(MATLAB_GATEWAY)

$(TARGET)/matlab/$(MATLAB_GATEWAY): $(MATLAB_SOURCES) | setup-test build
	rm -rf $(TARGET)/matlab
	CFLAGS='-O2 -std=c99 $(WARNINGS)' CXXFLAGS='-O2 $(WARNINGS)' $(OCTAVE) --path bindings/matlab \
	    --eval "buildZerolocus('Include', 'include', 'Library', '$(RELEASE)', 'Output', '$(TARGET)/matlab')"

test-matlab: matlab
	$(CXX) -std=c++11 $(WARNINGS) -Iinclude -Ibindings/matlab/src bindings/matlab/tests/unwinding.cpp \
	    bindings/matlab/src/unwinding.cpp $(LINK) -o $(TARGET)/matlab_unwinding
	$(TARGET)/matlab_unwinding
	WARNINGS='$(WARNINGS)' bindings/matlab/tests/run.sh $(TARGET)/matlab $(RELEASE)

lint-matlab:
	@scripts/setup.sh lint
	$(VENV)/bin/mh_style --single --brief bindings/matlab
	$(VENV)/bin/mh_lint --single --brief bindings/matlab
	@# What only Octave has, and MISS_HIT lets pass: x += 1, f(1)(2), and some functions.
	! grep -rnE --include='*.m' '^[^%]*([-+*/]= |\)\(|\<(printf|puts|fputs|ifelse|print_usage)\>)' bindings/matlab
