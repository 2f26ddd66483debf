"""Steps of the build that are not notebooks. Each module has ``run(step)``, whose result later steps load."""
