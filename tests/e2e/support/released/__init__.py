"""Records what a release answers, and compares this build with the record."""
