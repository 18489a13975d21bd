"""What `Mixture` and `Fluid` are made of: checked arguments in, labelled results out."""
