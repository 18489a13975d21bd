"""One homogeneous phase: its density, and what follows from the Gibbs energy there."""
