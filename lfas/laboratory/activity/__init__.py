"""NRTL, Wilson and UNIQUAC for a process simulator.

`equations` holds the three models, `simulators` their parameters as those programs take them,
`targets` what they are fitted to, `regression` the fit of one pair, `model` the public call,
and `result` what that returns.
"""
