"""rvc from Cython: ``cimport rvc.capi``. There is nothing here to call from Python."""
