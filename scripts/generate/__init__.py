"""Writes what follows mechanically from include/zerolocus.h."""
