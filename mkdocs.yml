site_name: rvc
site_description: Fast, exact random variates for simulation
theme:
  name: readthedocs
use_directory_urls: false
markdown_extensions: [tables, fenced_code]
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            docstring_style: numpy
            show_source: false
            show_bases: false
            show_root_heading: true
            merge_init_into_class: true
            heading_level: 3
            filters: ["!^_"]
nav:
  - index.md
  - Guide:
      - switching.md
      - generator.md
      - distributions.md
      - input-models.md
      - functions.md
      - combining.md
      - populations.md
      - vectors.md
      - processes.md
      - diagnostics.md
      - cython.md
      - recipes.md
  - Look-up:
      - reference.md
      - methods.md
      - reproducibility.md
      - numpy-differences.md
      - limits.md
      - performance.md
  - Development:
      - architecture.md
      - testing.md
