"""What every study uses: many solves at once, changed cases, and the parts of a sheet."""
