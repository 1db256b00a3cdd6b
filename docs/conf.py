"""Sphinx's settings. `make docs` builds the site."""

import patchmend

project = html_title = "patchmend"
release = patchmend.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
myst_heading_anchors = 3
default_role = "code"
autodoc_typehints = "none"  # the docstrings give the types, with their shapes
smartquotes = False  # so that strings can be copied
napoleon_use_param = napoleon_use_rtype = False
napoleon_use_ivar = True
html_theme = "furo"
html_favicon = "../python/patchmend/_editor/page/icon.svg"
html_show_copyright = False
