CPP_FLAGS := -std=c++17 $(WARNINGS) -Iinclude -Ibindings/cpp/include -isystem /usr/include/eigen3
OPENCASCADE := -isystem /usr/include/opencascade -lTKGeomBase -lTKG3d -lTKMath -lTKernel

.PHONY: test-cpp

test-cpp: setup-test build
	bindings/cpp/tests/coverage.sh
	$(CC) -std=c99 $(WARNINGS) -Iinclude -r c_tests/check.c c_tests/main.c -o $(TARGET)/check.o
	$(CXX) $(CPP_FLAGS) -fsanitize=address -Ic_tests bindings/cpp/tests/*.cpp \
	    $(TARGET)/check.o $(LINK) -o $(TARGET)/cpp_suite
	$(TARGET)/cpp_suite
	$(CXX) $(CPP_FLAGS) bindings/cpp/examples/eigen_fit.cpp $(LINK) -o $(TARGET)/eigen_fit
	$(TARGET)/eigen_fit
	$(CXX) $(CPP_FLAGS) bindings/cpp/examples/opencascade_surface.cpp $(OPENCASCADE) $(LINK) \
	    -o $(TARGET)/opencascade_surface
	$(TARGET)/opencascade_surface
