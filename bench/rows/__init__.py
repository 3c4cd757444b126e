"""The benchmark's rows. Each module here is a section, with a docstring as its title and ROWS."""
