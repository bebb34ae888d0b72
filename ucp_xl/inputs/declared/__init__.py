"""The declaration of each table. `inputs.fields.TABLES` lists them."""
