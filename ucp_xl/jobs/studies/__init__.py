"""Questions that take several solves. `sheets` describes the answers, and `jobs` asks them."""
