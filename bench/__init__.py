"""The benchmark. Run it as `python -m bench`."""
