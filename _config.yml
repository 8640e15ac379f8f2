title: Planning underwater sensor networks
author: the uwlib project
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [".*", "**/site-packages", "_build", "dist", "book/generated"]
execute:
  execute_notebooks: "off" # Papermill has run them.
repository:
  url: "" # The repository's address. Setting it adds the repository and Binder buttons.
  branch: main
bibtex_bibfiles: [book/references.bib]
parse:
  myst_enable_extensions: [amsmath, colon_fence, deflist, dollarmath]
html:
  extra_footer: Text and figures CC BY 4.0. Code BSD-3-Clause.
sphinx:
  recursive_update: true # Or html_theme_options would drop the footer and the buttons.
  config:
    autodoc_member_order: bysource
    autodoc_typehints: none
    bibtex_reference_style: author_year
    extensions: # In full, to leave out sphinx_thebe, whose script fails on every page.
      - sphinx_togglebutton
      - sphinx_copybutton
      - myst_nb
      - jupyter_book
      - sphinx_comments
      - sphinx_external_toc
      - sphinx_design
      - sphinx_book_theme
      - sphinx-mathjax-offline
      - sphinx.ext.autodoc
      - sphinxcontrib.bibtex
    html_static_path: [book/static]
    html_css_files: [book.css]
    html_js_files: [scorecard.js, theme.js]
    html_theme_options:
      navbar_persistent: []
    myst_heading_anchors: 3
    nb_merge_streams: true
    nb_render_markdown_format: myst
    nitpick_ignore_regex: [["py:.*", ".*"]] # Other libraries' types, whose indexes are online.
