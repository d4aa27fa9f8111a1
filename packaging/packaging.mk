# Installation, and the archives and wheels; see docs/installing.md and docs/platforms.md.
# The including Makefile gives `build`, TARGET, RELEASE and VERSION.

PREFIX ?= /usr/local
LIBDIR ?= lib
DIST ?= $(RELEASE)/dist
# Another platform to build for, and Cargo's profile for it.
TARGET_TRIPLE ?=
CROSS_PROFILE := release
CROSS := $(TARGET)/cross

BUILT = $(if $(TARGET_TRIPLE),$(CROSS)/$(TARGET_TRIPLE)/$(CROSS_PROFILE),$(RELEASE))
STAGE ?= $(BUILT)/stage
PACKAGE = BUILT='$(BUILT)' STAGE='$(STAGE)' VERSION='$(VERSION)' TARGET_TRIPLE='$(TARGET_TRIPLE)'
PLACE = PREFIX='$(PREFIX)' LIBDIR='$(LIBDIR)' DESTDIR='$(DESTDIR)'

.PHONY: cross stage install uninstall dist

cross:
ifneq ($(filter %-msvc,$(TARGET_TRIPLE)),)
	$(error Linking for MSVC needs Microsoft's libraries. Use x86_64-pc-windows-gnu, whose DLL \
	    serves MSVC too, or build on Windows: see docs/platforms.md)
endif
	@$(PACKAGE) bash packaging/platform.sh
	@scripts/setup.sh cross $(TARGET_TRIPLE)
	CROSS='$(CROSS)' $(PACKAGE) packaging/cross.sh build --profile $(CROSS_PROFILE) $(CROSS_FLAGS)

stage: $(if $(TARGET_TRIPLE),cross,build)
	@scripts/setup.sh stage
	$(PACKAGE) packaging/stage.sh

# Under sudo there is usually no cargo, and what `make stage` left is installed.
install: $(if $(shell command -v cargo),stage)
	$(PACKAGE) $(PLACE) packaging/install.sh install

uninstall:
	$(PACKAGE) $(PLACE) packaging/install.sh uninstall

dist: stage
	$(PACKAGE) packaging/dist.sh '$(DIST)'
