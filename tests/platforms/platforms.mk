# make test-platforms [PLATFORMS=triple…]; see docs/platforms.md.

PLATFORMS ?= x86_64-pc-windows-gnu aarch64-unknown-linux-gnu x86_64-unknown-linux-gnu \
    aarch64-apple-darwin x86_64-pc-windows-msvc

.PHONY: test-platforms test-embedded bench-backends

# Compiling takes far longer than these tests, even under emulation. So only the library whose size
# is checked is optimised.
under-test-%: export CARGO_PROFILE_QUICK_OPT_LEVEL := 0
under-test-%: TESTED := CROSS_PROFILE=quick CROSS_FLAGS=--features=test-panic
under-test-x86_64-unknown-linux-gnu: TESTED :=

under-test-%:
	@scripts/setup.sh platform $*
	rm -rf $(CROSS)/$*/tested
	$(MAKE) dist TARGET_TRIPLE=$* DIST=$(CROSS)/$*/tested $(TESTED)

under-test-%-msvc:
	@scripts/setup.sh platform $*-msvc
	CROSS=$(CROSS) TARGET_TRIPLE=$*-msvc packaging/cross.sh check --profile quick

test-platforms: setup-test build $(PLATFORMS:%=under-test-%)
	ZEROLOCUS_PLATFORMS='$(PLATFORMS)' ZEROLOCUS_CROSS=$(CROSS) ZEROLOCUS=$(RELEASE)/zerolocus \
	    $(PYTHON) -m pytest -q -o tmp_path_retention_policy=failed tests/platforms $(PYTEST_FLAGS)

# The Rust suite with the embedded back end, in the build that the manylinux wheel has.
test-embedded:
	@scripts/setup.sh cross x86_64-unknown-linux-gnu
	CROSS=$(CROSS) TARGET_TRIPLE=x86_64-unknown-linux-gnu packaging/cross.sh test --release --no-fail-fast

bench-backends:
	$(MAKE) cross TARGET_TRIPLE=x86_64-unknown-linux-gnu
	ZEROLOCUS_EMBEDDED=$(CROSS)/x86_64-unknown-linux-gnu/release/libzerolocus.so \
	    $(MAKE) bench ONLY=backends
