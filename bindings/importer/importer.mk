# zerolocus-import. `make` builds it beside the command where OpenCASCADE is present.
# For another installation, set OCCT_INCLUDE to its headers and OCCT_LIB to its libraries.

OCCT_PREFIXES := /usr /usr/local /opt/homebrew
OCCT_INCLUDE ?= $(patsubst %/,%,$(dir $(firstword \
    $(wildcard $(OCCT_PREFIXES:%=%/include/opencascade/STEPControl_Reader.hxx)))))
OCCT_LIB ?=
# Release 7.8, which has this header, renamed the libraries of the formats.
OCCT_FORMATS := $(if $(wildcard $(OCCT_INCLUDE)/DE_PluginHolder.hxx),-lTKDESTEP -lTKDEIGES,\
    -lTKSTEP -lTKIGES)
OCCT_FLAGS := -std=c++17 -Iinclude -Ibindings/cpp/include -isystem $(OCCT_INCLUDE)
OCCT_LINK := $(foreach folder,$(OCCT_LIB),-L$(folder) -Xlinker -rpath -Xlinker $(folder)) \
    $(OCCT_FORMATS) -lTKXSBase -lTKShHealing -lTKTopAlgo -lTKBRep -lTKGeomBase -lTKG3d -lTKG2d \
    -lTKMath -lTKernel
IMPORTER_OBJECTS := $(RELEASE)/importer/main.o $(RELEASE)/importer/read.o

.PHONY: importer

$(RELEASE)/importer/main.o: $(wildcard bindings/cpp/include/zerolocus/*.hpp) include/zerolocus.h
$(RELEASE)/importer/%.o: bindings/importer/%.cpp bindings/importer/read.hpp
	@mkdir -p $(@D)
	$(CXX) $(OCCT_FLAGS) -O1 -Wall -Wextra $(CXXFLAGS) -c $< -o $@

# It finds the shared object beside itself, or in the library folder of its installation.
importer: $(if $(OCCT_INCLUDE),$(IMPORTER_OBJECTS))
ifeq ($(OCCT_INCLUDE),)
	@echo "zerolocus-import is not built: it needs OpenCASCADE (on Debian, libocct-data-exchange-dev)"
else
	@ln -sf libzerolocus.so $(RELEASE)/libzerolocus.so.1
	$(CXX) $(IMPORTER_OBJECTS) $(LDFLAGS) -L$(RELEASE) -lzerolocus $(OCCT_LINK) -pthread \
	    '-Wl,-rpath,$$ORIGIN:$$ORIGIN/../$(LIBDIR)' -o $(RELEASE)/zerolocus-import
endif

.PHONY: test-importer
test: test-importer

test-importer: setup-test build importer
	ZEROLOCUS=$(RELEASE)/zerolocus ZEROLOCUS_LIBRARY=$(RELEASE)/libzerolocus.so \
	    PYTHONPATH=$(CURDIR)/bindings/python:$(CURDIR)/bindings/python/tests \
	    $(PYTHON) -m pytest -q bindings/importer

# The peer of the benchmark of solids.
bench: $(PEERS)/solids.so
$(PEERS)/solids.so: benches/peers/solids.cpp | setup-bench
	@mkdir -p $(PEERS)
	$(CXX) $(OCCT_PEER_FLAGS) -O2 -shared -fPIC $< -o $@ -Wl,--no-undefined $(OCCT_LINK) \
	    -lTKFillet -lTKBO -lTKPrim
