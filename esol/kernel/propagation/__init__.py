"""Construction and repair by propagation: bounds are tightened over the DAG, and each dead end teaches a clause.

This is lazy clause generation (Ohrimenko, Stuckey and Codish), with every literal a bound on a variable.
"""
