# Build with `make book` or `epibook build`: they run the notebooks and then call Jupyter Book.
title: epibook
project: Published epidemic models, replicated and ready to run for your country
author: The epibook authors
copyright: "2026"
only_build_toc_files: true

execute:
  execute_notebooks: "off" # papermill is the only executor.
  stderr_output: remove-warn

parse:
  myst_enable_extensions: [attrs_inline, colon_fence, deflist, dollarmath, substitution]

latex:
  use_jupyterbook_latex: false

sphinx:
  recursive_update: true
  config:
    # Jupyter Book's own list has sphinx_thebe, which throws in the console and names a CDN.
    extensions:
      - sphinx_togglebutton
      - sphinx_copybutton
      - myst_nb
      - jupyter_book
      - sphinx_comments
      - sphinx_external_toc
      - sphinx_design
      - sphinx_book_theme
      - epibook.publish.sphinx
      - sphinx_exercise
      - sphinxcontrib.bibtex
    bibtex_reference_style: author_year
    bibtex_default_style: plain
    html_context: { default_mode: auto }
    html_copy_source: false
    html_use_index: false
    html_theme_options: { navbar_persistent: [], use_download_button: false }
    math_numfig: true
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
    nb_render_markdown_format: myst
    numfig_format: { figure: Figure %s, table: Table %s }
    smartquotes_action: q # Dashes stay as typed, so that --flags do.
