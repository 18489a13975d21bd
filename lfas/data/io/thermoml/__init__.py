"""The ThermoML format of IUPAC and NIST, as XML or JSON."""
