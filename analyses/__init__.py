"""Each fleet's aggregates, fed to the models and shaped into tables."""
