"""What the areas save by scheduling together, and who gains."""
