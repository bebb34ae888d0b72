"""The Python API. `ucp_xl` itself exports its public names."""
