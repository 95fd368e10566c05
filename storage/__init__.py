"""The project folder: intermediate tables, history, the warehouse and its exports."""
