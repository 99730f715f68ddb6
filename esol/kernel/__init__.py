"""The compiled core, free of the GIL. Each module is Cython in pure-Python mode; its `.pxd` gives the C types."""
