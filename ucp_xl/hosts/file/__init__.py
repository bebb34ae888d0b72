"""Read and write .xlsx and .xlsm files without Excel."""
