site_name: ringsynth
docs_dir: ../../docs
site_dir: ../../build/site
strict: true
# So that the site also opens from the disk.
use_directory_urls: false
theme:
  name: mkdocs
  highlightjs: false
hooks: [site_hooks.py]
