"""Settings, inputs and tables, each declared once."""
