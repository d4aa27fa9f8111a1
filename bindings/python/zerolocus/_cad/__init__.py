"""Solids from OpenCASCADE, through its binding OCP. Only the methods that need it import it.

The steps and constants are those of the C++ binding's opencascade.hpp.
"""
