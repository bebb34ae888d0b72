"""New input workbooks: the template, the examples and what `import` makes."""
