site_name: lfas
site_description: The lattice-fluid theory of associated solutions
strict: true
use_directory_urls: false  # so that the built pages open without a server
exclude_docs: hooks.py
hooks: [docs/hooks.py]
validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Home: index.md
  - Tutorial: tutorial.md
  - Three jobs:
      - fitting.md
      - phase-equilibria.md
      - reproduce.md
  - Manual:
      - properties.md
      - blends.md
      - heat.md
      - freezing.md
      - data.md
      - laboratory.md
      - simulators.md
      - command-line.md
      - parameters.md
      - accuracy.md
      - theory.md
      - models.md
      - performance.md
  - Reference:
      - api/mixture.md
      - api/blend.md
      - api/fluid.md
      - api/results.md
      - api/measurements.md
      - api/laboratory.md
      - api/output.md
      - api/sources.md
  - Development:
      - architecture.md
      - extending.md

theme:
  name: material
  font: false
  features: [content.code.copy, navigation.sections, search.highlight]

markdown_extensions:
  - tables
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      toc_depth: 3

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            docstring_style: numpy
            docstring_section_style: list
            filters: ["!^_"]
            inherited_members: true
            line_length: 80
            merge_init_into_class: true
            separate_signature: true
            show_bases: false
            show_root_heading: true
            show_source: false
