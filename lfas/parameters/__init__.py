"""Banks of parameters, as data files that name their sources, and files that users save."""
