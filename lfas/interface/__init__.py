"""What `Fluid`, `Mixture` and `Blend` are made of: checked arguments in, labelled results out."""
