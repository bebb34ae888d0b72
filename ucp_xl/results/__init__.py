"""The audit, costs and explanations, in plain numpy. Never imports the model."""
