"""The public methods, by topic. `Fluid`, `Mixture` and `Blend` inherit them."""
