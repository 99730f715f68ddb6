include "esol.mzn";

predicate fzn_maximum_arg_bool(array[int] of var bool: x, var int: z) = z = esol_first_least(x, -1);
