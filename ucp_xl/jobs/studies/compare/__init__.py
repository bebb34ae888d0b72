"""`compare`: the least-cost schedule against merit order."""
