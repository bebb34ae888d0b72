"""Results as descriptions of sheets, which every host renders."""
